import SwiftUI

@main
struct DoctorApp: App {
    @State private var caption = "Press"

    var body: some Scene {
        WindowGroup {
            VStack(spacing: 24) {
                Text("Doctor").font(.title)
                Button(caption) { caption = "Pressed" }.accessibilityIdentifier("press")
            }
            .frame(minWidth: 320, minHeight: 240)
            .onOpenURL { _ in caption = "Linked" }
        }
    }
}
