import { ruleCases, unitFile } from '../snippets.js';

ruleCases('guarded-assertions', {
  invalid: {
    playwright: [
      "if (await row.isVisible()) await expect(row).toHaveText('a');",
      "const n = await row.count(); if (n > 0) { await row.click(); await expect(page).toHaveURL('/a'); } else console.log('none');",
      "(await row.isVisible()) && (await expect(row).toHaveText('a'));",
      "page.on('dialog', (dialog) => expect(dialog.message()).toBe('a')); await row.click();",
    ],
    unit: [
      "const found = search(); if (found) expect(found.title).toBe('a');",
      'setTimeout(() => expect(search()).toHaveLength(1), 10);',
      "const hit = await new Promise((resolve) => search().on('hit', resolve)); if (hit) expect(hit.title).toBe('a');",
      unitFile("it('finds', (done) => { app.find((hit) => { if (hit) expect(hit.title).toBe('a'); done(); }); });"),
      "try { search(); } catch (error) { expect(error.code).toBe('E'); }",
    ],
    cypress: [
      "cy.get('body').then(($body) => { if ($body.find('.row').length) cy.get('.row').should('have.text', 'a'); });",
    ],
    xctest: [
      'if row.waitForExistence(timeout: 2) { XCTAssertEqual(row.label, "a") }',
      'if let value = row.value as? String { XCTAssertEqual(value, "a") }',
    ],
    testing: [
      'if let note = store.notes.first { #expect(note.title == "a") }',
      'Task { let notes = await store.load()\n#expect(notes.count == 2) }',
      'DispatchQueue.main.asyncAfter(deadline: .now() + 1) { #expect(store.notes.count == 2) }',
    ],
  },
  valid: {
    playwright: [
      "const banner = page.getByText('Accept cookies'); if (await banner.isVisible()) await banner.click(); await expect(row).toHaveText('a');",
      "if (browserName === 'webkit') await expect(row).toHaveText('a');",
      "if (process.env.CI) await expect(row).toHaveText('a');",
      "if (!(await row.isVisible())) throw new Error('missing');",
    ],
    unit: [
      "const found = search(); expect(found.ok).toBe(true); if (found.ok) expect(found.title).toBe('a');",
      'vi.useFakeTimers(); setTimeout(() => expect(search()).toHaveLength(1), 10); vi.runAllTimers();',
      "search().on('error', (error) => expect(error).toBeUndefined());",
      "await new Promise((resolve) => search().on('hit', (hit) => { if (hit.last) resolve(); }));",
      unitFile(
        "it('finds', (done) => { app.on('hit', (hit) => { if (hit.last) { expect(hit.n).toBe(2); done(); } }); });",
      ),
    ],
    xctest: [
      'let loaded = expectation(description: "x")\nTask { XCTAssertEqual(row.label, "a")\nloaded.fulfill() }\nwait(for: [loaded], timeout: 1)',
      'if row.exists { XCTAssertEqual(row.label, "a") } else { XCTFail("missing") }',
      '#if os(macOS)\nXCTAssertEqual(row.label, "a")\n#endif',
      'if UIDevice.current.userInterfaceIdiom == .pad { XCTAssertEqual(row.label, "a") }',
    ],
  },
});
