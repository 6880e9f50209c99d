import XCTest

/// Where the content that should come into view lies.
enum ScrollDirection {
    case up, down, left, right

    var offset: CGVector {
        switch self {
        case .up: return CGVector(dx: 0, dy: -1)
        case .down: return CGVector(dx: 0, dy: 1)
        case .left: return CGVector(dx: -1, dy: 0)
        case .right: return CGVector(dx: 1, dy: 0)
        }
    }
}

/// Call these on the scrolling container, not on the app.
extension XCUIElement {
    /// Scrolls until the target can be hit. Fails at the end of the content, or after `maxScrolls`.
    /// For an infinite list, `waitingForMore` is how long to wait at the end for the next page.
    func scrollUntilVisible(
        _ target: XCUIElement,
        toward direction: ScrollDirection = .down,
        maxScrolls: Int = 20,
        waitingForMore patience: TimeInterval = 0,
        file: StaticString = #filePath,
        line: UInt = #line
    ) {
        for _ in 0..<maxScrolls {
            if target.exists && target.isHittable {
                return
            }
            let before = visibleContent
            scrollOnce(toward: direction)
            if !contentChanges(from: before, within: patience) {
                break
            }
        }
        XCTAssertTrue(target.exists && target.isHittable, "The element did not come into view", file: file, line: line)
    }

    /// For a container within this one, such as a carousel in a feed: brings it into view, then scrolls it.
    func scrollUntilVisible(
        _ target: XCUIElement,
        inside inner: XCUIElement,
        toward direction: ScrollDirection = .right,
        file: StaticString = #filePath,
        line: UInt = #line
    ) {
        scrollUntilVisible(inner, file: file, line: line)
        inner.scrollUntilVisible(target, toward: direction, file: file, line: line)
    }

    func pullToRefresh() {
        drag(from: CGVector(dx: 0.5, dy: 0.25), to: CGVector(dx: 0.5, dy: 0.95))
    }

    /// Half a screenful, with no momentum, so that nothing is scrolled past.
    private func scrollOnce(toward direction: ScrollDirection) {
        let step = direction.offset
        #if os(macOS)
        scroll(byDeltaX: -step.dx * frame.width / 2, deltaY: -step.dy * frame.height / 2)
        #else
        drag(from: CGVector(dx: 0.5 + step.dx / 4, dy: 0.5 + step.dy / 4), to: CGVector(dx: 0.5 - step.dx / 4, dy: 0.5 - step.dy / 4))
        #endif
    }

    private func drag(from start: CGVector, to end: CGVector) {
        let origin = coordinate(withNormalizedOffset: start)
        let destination = coordinate(withNormalizedOffset: end)
        #if os(macOS)
        origin.click(forDuration: 0.1, thenDragTo: destination)
        #else
        origin.press(forDuration: 0.1, thenDragTo: destination, withVelocity: .default, thenHoldForDuration: 0.1)
        #endif
    }

    /// The labels and places of what it holds. If a scroll leaves them as they were, that was the end.
    private var visibleContent: String {
        guard let tree = try? snapshot() else { return "" }
        return tree.children.map { "\($0.label) \($0.frame)" }.joined()
    }

    private func contentChanges(from before: String, within patience: TimeInterval) -> Bool {
        let deadline = Date().addingTimeInterval(patience)
        repeat {
            if visibleContent != before {
                return true
            }
        } while Date() < deadline
        return false
    }
}
