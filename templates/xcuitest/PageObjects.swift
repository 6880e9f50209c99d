import XCTest

/// One element of a page. Its cases are the only place where identifiers are written.
@MainActor
protocol ElementLocator {
    var identifier: String { get }
    var elementType: XCUIElement.ElementType { get }
    /// The element to search within, if not the whole page.
    var container: Self? { get }
}

extension ElementLocator {
    func element(in root: XCUIElement) -> XCUIElement {
        let context = container?.element(in: root) ?? root
        return context.descendants(matching: elementType).matching(identifier: identifier).firstMatch
    }
}

/// Something that must hold before a page counts as loaded.
struct LoadCriterion {
    let description: String
    let element: XCUIElement
}

@MainActor
protocol Page {
    var app: XCUIApplication { get }
    /// The page that opened this one.
    var origin: (any Page)? { get }
    var loadCriteria: [LoadCriterion] { get }
    init(app: XCUIApplication, origin: (any Page)?)
}

extension Page {
    /// Polls each load criterion, and fails naming the first that is not met.
    @discardableResult
    func waitUntilLoaded(timeout: TimeInterval = 5, file: StaticString = #filePath, line: UInt = #line) -> Self {
        for criterion in loadCriteria {
            XCTAssertTrue(criterion.element.waitForExistence(timeout: timeout), "\(Self.self) did not load: expected \(criterion.description)", file: file, line: line)
        }
        return self
    }

    /// Taps an element, and returns the page that it opens.
    func navigate<Next: Page>(to next: Next.Type, by element: XCUIElement, file: StaticString = #filePath, line: UInt = #line) -> Next {
        activate(element)
        return next.init(app: app, origin: self).waitUntilLoaded(file: file, line: line)
    }

    /// For a transition that also shows a toast. The toast is checked first, since it does not last.
    func navigate<Next: Page>(to next: Next.Type, by element: XCUIElement, toast: XCUIElement, saying text: String, file: StaticString = #filePath, line: UInt = #line) -> Next {
        activate(element)
        XCTAssertTrue(toast.waitForExistence(timeout: 5), "No toast appeared", file: file, line: line)
        // On macOS a text's words are its value, and its label is empty.
        XCTAssertEqual(toast.label.isEmpty ? toast.value as? String : toast.label, text, file: file, line: line)
        return next.init(app: app, origin: self).waitUntilLoaded(file: file, line: line)
    }

    /// Taps an element, and returns the page that opened this one.
    func goBack<Previous: Page>(to previous: Previous.Type, by element: XCUIElement, file: StaticString = #filePath, line: UInt = #line) throws -> Previous {
        let page = try XCTUnwrap(origin as? Previous, "\(Self.self) was not opened from \(previous)", file: file, line: line)
        activate(element)
        return page.waitUntilLoaded(file: file, line: line)
    }

    private func activate(_ element: XCUIElement) {
        #if os(macOS)
        element.click()
        #else
        element.tap()
        #endif
    }
}

/// A part of a page that searches only within its own root.
@MainActor
protocol Component {
    var root: XCUIElement { get }
    init(root: XCUIElement)
}

/// Components whose identifiers are a prefix and a key, such as the rows of a list.
@MainActor
struct ComponentCollection<Item: Component> {
    let context: XCUIElement
    let prefix: String
    let identifierFor: (String) -> String

    var keys: [String] {
        let matches = context.descendants(matching: .any).matching(NSPredicate(format: "identifier BEGINSWITH %@", prefix))
        return matches.allElementsBoundByIndex.map { String($0.identifier.dropFirst(prefix.count)) }
    }

    func item(_ key: String) -> Item {
        Item(root: context.descendants(matching: .any).matching(identifier: identifierFor(key)).firstMatch)
    }
}
