import FOSMVVM
import SwiftUI
{{#imports}}
import {{.}}
{{/imports}}

{{access}}struct {{base}}View: ViewModelView {
    private let viewModel: {{type}}
{{#hasOperations}}
    private let operations: any {{type}}Operations
    @State private var repaintToggle = false
{{/hasOperations}}
{{#storages}}
    @Environment({{type}}.self) private var {{name}}
{{/storages}}
{{#canFail}}
    @State private var error: Error?
{{/canFail}}
{{#inputs}}
    @State private var {{plain}}Text = ""
{{/inputs}}

    {{access}}init(viewModel: {{type}}) {
        self.viewModel = viewModel
{{#hasOperations}}
        self.operations = viewModel.operations
{{/hasOperations}}
    }

{{#hasOperations}}
    {{access}}var body: some View {
        #if DEBUG
        content.testDataTransporter(viewModelOps: operations, repaintToggle: $repaintToggle)
        #else
        content
        #endif
    }

    private var content: some View {
{{/hasOperations}}
{{^hasOperations}}
    {{access}}var body: some View {
{{/hasOperations}}
        {{layout}} {
{{#texts}}
            Text(viewModel.{{name}})
                .uiTestingIdentifier({{identifier}})
{{/texts}}
{{#inputs}}
            TextField(viewModel.{{label}}, text: ${{plain}}Text)
                .uiTestingIdentifier({{identifier}})
{{/inputs}}
{{#children}}
{{#isList}}
            ForEach(viewModel.{{name}}{{#isOptional}} ?? []{{/isOptional}}) { child in
                {{view}}(viewModel: child)
            }
{{/isList}}
{{^isList}}
{{#isOptional}}
            if let child = viewModel.{{name}} {
                {{view}}(viewModel: child)
            }
{{/isOptional}}
{{^isOptional}}
            {{view}}(viewModel: viewModel.{{name}})
{{/isOptional}}
{{/isList}}
{{/children}}
{{#operations}}
            Button({{#canFail}}error: $error, {{/canFail}}action: perform{{capitalised}}) {
                Text(viewModel.{{label}})
            }
            .uiTestingIdentifier({{identifier}})
{{/operations}}
        }
{{#canFail}}
        .alert(error: $error, title: viewModel.errorTitle, dismissButtonLabel: viewModel.dismissButtonLabel)
{{/canFail}}
    }
{{#operations}}

    private func perform{{capitalised}}(){{#canFail}} async throws{{/canFail}} {
        {{call}}
        toggleRepaint()
    }
{{/operations}}
{{#hasOperations}}

    private func toggleRepaint() {
        #if DEBUG
        repaintToggle.toggle()
        #endif
    }
{{/hasOperations}}
}

#if DEBUG
#Preview {
    {{base}}View.previewHost()
}
#endif
