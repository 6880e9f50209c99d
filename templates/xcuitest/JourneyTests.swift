import XCTest

final class {{type}}: JourneyTestCase {
    override var journeyName: String { {{name}} }

    func testJourney() {
        app.launch()
{{#steps}}

        XCTContext.runActivity(named: {{label}}) { _ in
            XCTFail("Replace this line: do the action, then assert its result")
            snap({{shot}})
        }
{{/steps}}
    }
}
