import XCTest

extension XCUIApplication {
    /// Launches with these permission prompts switched off. The app's side is PermissionPrompts.swift.
    func launch(withoutPrompts prompts: [String]) {
        launchArguments += ["-disabledPermissionPrompts", prompts.joined(separator: ",")]
        launch()
    }

    /// Answers an alert that is part of the journey, whether the app or the system shows it. Fails if none comes.
    func answerAlert(with title: String, timeout: TimeInterval = 5, file: StaticString = #filePath, line: UInt = #line) {
        let deadline = Date().addingTimeInterval(timeout)
        while Date() < deadline {
            for button in alertButtons(titled: title) {
                if button.waitForExistence(timeout: 0.3) {
                    button.tapOrClick()
                    return
                }
            }
        }
        XCTFail("No alert with a '\(title)' button appeared within \(timeout) s", file: file, line: line)
    }

    private func alertButtons(titled title: String) -> [XCUIElement] {
        #if os(macOS)
        return [sheets.buttons[title], dialogs.buttons[title]]
        #else
        let springBoard = XCUIApplication(bundleIdentifier: "com.apple.springboard")
        return [alerts.buttons[title], springBoard.alerts.buttons[title]]
        #endif
    }
}

extension XCTestCase {
    /// Answers a prompt that may interrupt at any time. Call it first in the test, once for each prompt.
    /// It fires only when the prompt blocks a later interaction.
    @MainActor
    @discardableResult
    func answerInterruption(_ description: String, with title: String) -> NSObjectProtocol {
        addUIInterruptionMonitor(withDescription: description) { alert in
            let button = alert.buttons[title]
            guard button.exists else { return false }
            button.tapOrClick()
            return true
        }
    }
}
