import FOSMVVM
import FOSTestingUI
import XCTest

private let appBundleIdentifier = {{bundle}}

/// For views that only display. The YAML translations must be resources of this test bundle.
class {{prefix}}DisplayTestCase<VM: ViewModel>: ViewModelDisplayTestCase<VM>, @unchecked Sendable {
    override func setUp() async throws {
        try await super.setUp(bundle: Bundle(for: Self.self), appBundleIdentifier: appBundleIdentifier)
        continueAfterFailure = false
    }
}

/// For views with operations.
class {{prefix}}ViewTestCase<VM: ViewModel, VMO: ViewModelOperations>: ViewModelViewTestCase<VM, VMO>, @unchecked Sendable {
    override func setUp() async throws {
        try await super.setUp(bundle: Bundle(for: Self.self), appBundleIdentifier: appBundleIdentifier)
        continueAfterFailure = false
    }
}
