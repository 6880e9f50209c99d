import { ruleCases } from '../snippets.js';

ruleCases('empty-loop', {
  invalid: {
    playwright: [
      "for (const item of await row.all()) await expect(item).toContainText('a');",
      "const n = await row.count(); for (let i = 0; i < n; i++) await expect(row.nth(i)).toContainText('a');",
    ],
    unit: [
      "search().forEach((note) => expect(note.title).toContain('a'));",
      'expect(search().every((note) => note.pinned)).toBe(true);',
    ],
    xctest: [
      'for cell in app.cells.allElementsBoundByIndex { XCTAssertTrue(cell.label.contains("a")) }',
      'for i in 0..<app.cells.count { XCTAssertEqual(app.cells.element(boundBy: i).label, "a") }',
    ],
    testing: ['for note in store.notes { #expect(note.isPinned) }'],
  },
  valid: {
    playwright: [
      "await expect(row).toHaveCount(2); for (const item of await row.all()) await expect(item).toContainText('a');",
      "for (const name of ['a', 'b']) await expect(page.getByText(name)).toBeVisible();",
      "for (let i = 0; i < 3; i++) await expect(row.nth(i)).toContainText('a');",
    ],
    unit: [
      'for (const [input, size] of Object.entries({ a: 1 })) expect(search(input)).toHaveLength(size);',
      "for (const [input, size] of new Map([['a', 1]])) expect(search(input)).toHaveLength(size);",
    ],
    xctest: [
      'for name in ["a", "b"] { XCTAssertTrue(app.buttons[name].exists) }',
      'for _ in 0..<3 { XCTAssertEqual(row.label, "a") }',
    ],
    testing: ['for kind in Kind.allCases { #expect(store.supports(kind)) }'],
  },
});
