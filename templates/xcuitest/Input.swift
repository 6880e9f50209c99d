import XCTest

extension XCUIElement {
    func tapOrClick() {
        #if os(macOS)
        click()
        #else
        tap()
        #endif
    }

    /// Types into a field, and waits until it holds the text. A secure field shows only bullets, so its length is checked.
    func typeAndWait(_ text: String, timeout: TimeInterval = 5, file: StaticString = #filePath, line: UInt = #line) {
        tapOrClick()
        typeText(text)
        let holdsText = elementType == .secureTextField
            ? NSPredicate(format: "value.length >= %d", text.count)
            : NSPredicate(format: "value CONTAINS %@", text)
        let typed = XCTNSPredicateExpectation(predicate: holdsText, object: self)
        XCTAssertEqual(XCTWaiter.wait(for: [typed], timeout: timeout), .completed, "The field did not take the text", file: file, line: line)
    }

    /// Opens a menu and chooses an item. A SwiftUI menu may say that it is not hittable, so its centre is tapped instead.
    func chooseFromMenu(_ item: XCUIElement, file: StaticString = #filePath, line: UInt = #line) {
        #if os(macOS)
        click()
        #else
        coordinate(withNormalizedOffset: CGVector(dx: 0.5, dy: 0.5)).tap()
        #endif
        XCTAssertTrue(item.waitForExistence(timeout: 5), "The menu did not show the item", file: file, line: line)
        item.tapOrClick()
    }
}
