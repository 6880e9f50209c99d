import XCTest

enum {{page}}Locator: ElementLocator {
{{#elements}}
    case {{name}}{{#keyed}}({{keyTypes}}){{/keyed}}
{{/elements}}

    var identifier: String {
        switch self {
{{#elements}}
        case {{#keyed}}let {{/keyed}}.{{name}}{{#keyed}}({{keys}}){{/keyed}}: return {{identifier}}
{{/elements}}
        }
    }

    var elementType: XCUIElement.ElementType {
        switch self {
{{#elements}}
        case .{{name}}: return .{{type}}
{{/elements}}
        }
    }

    var container: Self? {
        switch self {
{{#containers}}
        case .{{name}}: return .{{container}}
{{/containers}}
        default: return nil
        }
    }
}

struct {{page}}Page: Page {
    let app: XCUIApplication
    var origin: (any Page)?

    var loadCriteria: [LoadCriterion] {
{{#anchors}}
        [LoadCriterion(description: {{identifier}}, element: {{name}})]
{{/anchors}}
{{^anchors}}
        [LoadCriterion(description: "a window", element: app.windows.firstMatch)]
{{/anchors}}
    }
{{#own}}

    var {{name}}: XCUIElement { {{page}}Locator.{{name}}.element(in: app) }
{{/own}}
{{#collections}}

    var {{name}}Items: ComponentCollection<{{component}}> {
        ComponentCollection(context: app, prefix: {{prefix}}, identifierFor: { key in {{identifier}} })
    }
{{/collections}}
{{#links}}

    /// Opens {{destination}}.
    func open{{capitalised}}<Next: Page>(as next: Next.Type) -> Next {
        navigate(to: next, by: {{name}})
    }
{{/links}}
}
{{#collections}}

struct {{component}}: Component {
    let root: XCUIElement
{{#parts}}

    var {{name}}: XCUIElement { {{page}}Locator.{{name}}.element(in: root) }
{{/parts}}
}
{{/collections}}
