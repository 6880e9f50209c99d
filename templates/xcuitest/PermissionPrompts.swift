import Foundation

/// Lets a UI test switch off the system prompts that are not its subject. Release builds always prompt.
enum PermissionPrompt: String {
    case camera, contacts, location, microphone, notifications, photos, tracking

    var isEnabled: Bool {
        #if DEBUG
        let disabled = UserDefaults.standard.string(forKey: "disabledPermissionPrompts") ?? ""
        return !disabled.components(separatedBy: ",").contains(rawValue)
        #else
        return true
        #endif
    }
}
