import FOSMVVM
import Foundation

public protocol {{type}}Operations: ViewModelOperations {
{{#operations}}
    func {{name}}{{signature}}
{{/operations}}
}

/// Records each call. testDataTransporter carries this record to the UI test.
public final class {{base}}StubOps: {{type}}Operations, @unchecked Sendable {
{{#operations}}
    public private(set) var {{plain}}Called = false
{{#recorded}}
    public private(set) var {{property}}: {{type}}?
{{/recorded}}
{{/operations}}

    public init() {}
{{#operations}}

    public func {{name}}{{signature}} {
        {{plain}}Called = true
{{#recorded}}
        {{property}} = {{value}}
{{/recorded}}
    }
{{/operations}}
}
