import FOSMVVM
import FOSTestingUI
import XCTest
@testable import {{module}}

final class {{base}}ViewUITests: {{prefix}}{{#hasOperations}}ViewTestCase<{{type}}, {{base}}StubOps>{{/hasOperations}}{{^hasOperations}}DisplayTestCase<{{type}}>{{/hasOperations}}, @unchecked Sendable {
{{#hasTexts}}
    func testShowsItsViewModel() throws {
        let viewModel = try localizedViewModel()
        let app = try presentView(viewModel: viewModel)
{{#texts}}
        XCTAssertEqual(app.uiTestingElement({{identifier}}).label, {{#isLocalized}}try {{/isLocalized}}viewModel.{{name}}{{#isLocalized}}.localizedString{{/isLocalized}})
{{/texts}}
    }
{{/hasTexts}}
{{#operations}}

    func test{{capitalised}}CallsItsOperation() throws {
        let app = try presentView()
{{#typed}}
        app.uiTestingElement({{identifier}}).type("Sample {{plain}}")
{{/typed}}
        XCTAssertTrue(app.uiTestingElement({{identifier}}).isEnabled)
        app.uiTestingElement({{identifier}}).tap()

        let operations = try viewModelOperations()
        XCTAssertTrue(operations.{{plain}}Called)
{{#typed}}
        XCTAssertEqual(operations.{{property}}, "Sample {{plain}}")
{{/typed}}
    }
{{/operations}}
{{#children}}

    func testLeadsTo{{capitalised}}() throws {
        _ = try presentView()
        XCTFail("Replace this line: go to {{view}}, then assert what it shows")
    }
{{/children}}
}
