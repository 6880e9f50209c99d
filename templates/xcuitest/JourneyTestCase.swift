import XCTest

/// The base class of journey tests. It takes window-only screenshots and logs the time between them.
@MainActor
class JourneyTestCase: XCTestCase {
    let app = XCUIApplication()

    /// The journey's folder name, such as "001-first-launch".
    var journeyName: String { String(describing: Self.self) }

    private let slowSeconds: TimeInterval = 5
    private var firstSnap: Date?
    private var lastSnap: Date?
    private var snapCount = 0

    override func setUp() async throws {
        continueAfterFailure = false
    }

    /// Attaches the window as "T00m05s_<name>". Give `slowBecause` when a step is slow for a good reason.
    func snap(_ name: String, slowBecause: String? = nil) {
        let now = Date()
        let seconds = Int(now.timeIntervalSince(firstSnap ?? now))
        let gap = now.timeIntervalSince(lastSnap ?? now)
        firstSnap = firstSnap ?? now
        lastSnap = now
        snapCount += 1

        let attachment = XCTAttachment(screenshot: app.windows.firstMatch.screenshot())
        attachment.name = String(format: "T%02dm%02ds_", seconds / 60, seconds % 60) + name
        attachment.lifetime = .keepAlways
        add(attachment)

        let excuse = slowBecause.map { "SLOW-OK: " + $0 } ?? "SLOW"
        logTiming(name: name, gap: gap, status: gap <= slowSeconds ? "ok" : excuse)
    }

    /// Waits for a slow element, taking a picture every three seconds, and fails if it never comes.
    func waitWithProgress(for element: XCUIElement, named name: String, seconds: Int, file: StaticString = #filePath, line: UInt = #line) {
        for count in 1...max(1, seconds / 3) {
            if element.waitForExistence(timeout: 3) {
                return
            }
            snap("\(name)-progress-\(count)")
        }
        XCTFail("\(name) did not appear within \(seconds) s", file: file, line: line)
    }

    /// proofloop passes the project's folder. Where the runner may not write there, the time prefixes still give the gaps.
    private func logTiming(name: String, gap: TimeInterval, status: String) {
        guard let root = ProcessInfo.processInfo.environment["PROOFLOOP_PROJECT"] else { return }
        let folder = URL(fileURLWithPath: root).appendingPathComponent({{journeys}}).appendingPathComponent(journeyName)
        let log = folder.appendingPathComponent("screenshot-timing.jsonl")
        let entry: [String: Any] = ["index": snapCount, "name": name, "gap_seconds": (gap * 10).rounded() / 10, "status": status]
        guard let line = try? JSONSerialization.data(withJSONObject: entry) else { return }
        let earlier = snapCount == 1 ? nil : FileManager.default.contents(atPath: log.path)
        var content = earlier ?? Data()
        content.append(line)
        content.append(10)
        try? content.write(to: log)
    }
}
