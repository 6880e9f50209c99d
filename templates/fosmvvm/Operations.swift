import FOSMVVM
import Foundation

{{^hasProtocol}}
{{access}}protocol {{type}}Operations: ViewModelOperations {
{{#operations}}
    func {{name}}{{signature}}
{{/operations}}
}

{{/hasProtocol}}
/// Records each call. testDataTransporter carries this record to the UI test.
{{access}}final class {{base}}StubOps: {{type}}Operations, @unchecked Sendable {
{{#operations}}
    {{access}}private(set) var {{plain}}Called = false
{{#recorded}}
    {{access}}private(set) var {{property}}: {{type}}?
{{/recorded}}
{{/operations}}

    {{access}}init() {}
{{#operations}}

    {{access}}func {{name}}{{signature}} {
        {{plain}}Called = true
{{#recorded}}
        {{property}} = {{value}}
{{/recorded}}
    }
{{/operations}}
}
