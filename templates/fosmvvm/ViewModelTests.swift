import FOSFoundation
import FOSMVVM
import FOSTesting
import Foundation
import Testing
@testable import {{module}}

@Suite
struct {{type}}Tests: LocalizableTestCase {
    let locStore: LocalizationStore
    let locales: Set<Locale> = [{{locales}}]

    init() throws {
        locStore = try Self.loadLocalizationStore(bundle: Bundle.module, resourceDirectoryName: {{resources}})
    }

    @Test func survivesARoundTrip() throws {
        try expectCodable({{type}}.self, encoder: encoder())
    }

    @Test func keepsItsVersionedShape() throws {
        try expectVersionedViewModel({{type}}.self, encoder: encoder())
    }

    @Test func isTranslated() throws {
        try expectTranslations({{type}}.self)
    }
{{#substituted}}

    @Test func fillsIn{{capitalised}}() throws {
        for locale in [{{locales}}] {
            let viewModel: {{type}} = try {{type}}.stub().toJSON(encoder: encoder(locale: locale)).fromJSON()
            let text = try viewModel.{{name}}.localizedString
            #expect(text.contains("%{") == false)
        }
    }
{{/substituted}}
{{#descendants}}

    @Test func holdsASound{{.}}() throws {
        try expectFullViewModelTests({{.}}.self)
    }
{{/descendants}}
}
