import Sum
import XCTest

final class SumTests: XCTestCase {
    func testSum() {
        XCTAssertEqual(sum(1, 2), 3)
    }
}
