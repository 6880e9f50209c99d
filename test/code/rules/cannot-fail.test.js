import { useRuleCases } from '../snippets.js';

const { cases } = useRuleCases();

const unitFile = (code) => ({
  'src/app.js': 'export const app = {};',
  'a.test.js': `import { app } from './src/app.js';\n${code}`,
});

cases('always-true', {
  invalid: {
    playwright: [
      'expect(true).toBe(true);',
      'const shown = await row.isVisible(); expect(shown || true).toBeTruthy();',
      'const shown = await row.isVisible(); const ok = shown || !shown; expect(ok).toBe(true);',
      'expect((await row.isVisible()) || (await row.isHidden())).toBe(true);',
      'const text = await row.textContent(); expect(text).toEqual(text);',
      'const n = await row.count(); expect(n > 0 || n === 0).toBe(true);',
      'expect(await row.count()).toBeGreaterThan(-1);',
      'expect(await row.count()).not.toBeLessThan(0);',
      "expect(typeof (await row.isVisible().catch(() => false))).toBe('boolean');",
      'expect([true, false]).toContain(await row.isVisible());',
      'expect(Array.isArray(await row.allTextContents())).toBe(true);',
      'expect(await row.textContent()).toBeDefined();',
      'expect(row).toBeTruthy();',
      'expect(row.first()).not.toBeNull();',
      'expect(row.isVisible()).toBeTruthy();',
      'await expect(row).toBeVisible;',
      'expect(await row.isVisible());',
      "await expect(row).toContainText('');",
      'await expect(page).toHaveURL(/.*/);',
      'let ok = false; if (await row.isVisible()) ok = true; else ok = true; expect(ok).toBe(true);',
      'expect((await row.isVisible()) ? 1 : 1).toBe(1);',
      'expect(Math.max(await row.count(), 1)).toBeGreaterThan(0);',
    ],
    unit: [
      'assert.ok(1);',
      'expect.assertions(1); search(); expect(true).toBe(true);',
      'search(() => assert.ok(true));',
      'const found = search(); assert(found.length >= 0);',
      'const a = { n: 1 }; expect(a.n).toBe(1);',
      'expect([1]).toEqual([1]);',
      'expect(search() || []).toBeDefined();',
      'const load = vi.fn().mockReturnValue(3); expect(load()).toBe(3);',
      "const notes = ['a']; const load = vi.fn().mockResolvedValue(notes); expect(await load()).toEqual(notes);",
      "const save = vi.fn(); save('a'); expect(save).toHaveBeenCalledWith('a');",
    ],
    cypress: [
      "expect(cy.get('.row')).to.exist;",
      "cy.get('.row').should('have.length.at.least', 0);",
      "cy.wrap(true).should('be.true');",
    ],
    xctest: [
      'XCTAssertTrue(true)',
      'XCTAssert(row.exists || !row.exists)',
      'let shown = row.waitForExistence(timeout: 2)\nXCTAssertTrue(shown || true, "shown")',
      'XCTAssertEqual(row.label, row.label)',
      'XCTAssertGreaterThanOrEqual(app.cells.count, 0)',
      'XCTAssertTrue(app.cells.count >= 0)',
      'XCTAssertNotNil(app.buttons["save"])',
      'XCTAssertNotNil(row.label)',
      'XCTAssertFalse(row.exists && !row.exists)',
    ],
    testing: ['#expect(true)', 'let notes = store.notes\n#expect(notes.isEmpty || notes.count > 0)'],
  },
  valid: {
    playwright: [
      'const before = await row.count(); await row.click(); expect(await row.count()).toBe(before);',
      "const errors = []; page.on('pageerror', (e) => errors.push(e)); await page.goto('/'); expect(errors).toEqual([]);",
      "let asked = false; page.on('dialog', () => { asked = true; }); await row.click(); expect(asked).toBe(false);",
      "expect(await page.$('.row')).not.toBeNull();",
      "expect(await row.getAttribute('href')).not.toBeNull();",
      'expect(await row.textContent()).toBeTruthy();',
      'expect((await row.boundingBox()).x).toBeGreaterThanOrEqual(0);',
    ],
    unit: [
      "expect(search('a')).toEqual(search('a'));",
      "expect(search().indexOf('a')).toBeGreaterThanOrEqual(0);",
      "expect(typeof search()).toBe('object');",
      'const options = { n: 1 }; search(options); expect(options.n).toBe(1);',
      'const list = [2, 1]; search(list); expect(list).toEqual([2, 1]);',
      'const double = (n) => n * 2; expect(double(2)).toBe(4);',
      'let calls = 0; search(() => calls++); expect(calls).toBe(0);',
      "expect(screen.getByText('Saved')).toBeTruthy();",
      'expect(search()).to.be.true;',
      "expect(await new Promise((resolve) => search().on('hit', resolve))).toBeTruthy();",
      'const assertNone = () => { expect(search()).toEqual([]); }; expect(assertNone());',
      'const View = () => { expectTypeOf(search()).toBeArray(); }; expect(View).toBeDefined();',
      unitFile("test('calls back', (t) => { t.plan(1); app.load(() => t.assert.ok('called')); });"),
      'await expect(search()).resolves.toBeDefined();',
      'const note = { n: 1 }; expect(search(note)).not.toBe(note);',
      'const load = vi.fn().mockReturnValue(3); expect(search(load)).toBe(3);',
      'const save = vi.fn(); search(() => save()); expect(save).toHaveBeenCalled();',
      "const save = vi.fn(); save('a'); search(save); expect(save).toHaveBeenCalledWith('b');",
      'const save = vi.fn(); save(); save.mockClear(); search(save); expect(save).toHaveBeenCalled();',
      'const covers: Covers<Keys, Note> = true; expect(covers).toBe(true);',
    ],
    xctest: [
      'let before = row.label\nrow.tap()\nXCTAssertEqual(row.label, before)',
      'XCTAssertNotNil(row.value)',
      'XCTAssertTrue(app.cells.count > 0 && row.exists)',
      'switch (row.exists, row.isEnabled) {\ncase (true, true): break\ncase (true, false): XCTFail()\ndefault: XCTFail()\n}',
    ],
    files: [
      {
        'ATests.swift':
          'import XCTest\n@testable import App\nclass Saved { var name: String? }\nclass ATests: XCTestCase {\nlet name = "a"\nlet saved = Saved()\nfunc testKept() {\nsaved.name = name\nCleaner.run(saved)\nXCTAssertEqual(name, saved.name)\n}\n}',
      },
      unitFile(
        "function expectNamed(note, name) { expect(name).toBeDefined(); expect(note.name).toBe(name); }\nit('names', () => { const name = `n${Date.now()}`; expectNamed(app.add(name), name); });",
      ),
      unitFile("it('caches', () => { const [one, two] = [app.icon, app.icon]; expect(one).toBe(two); });"),
    ],
    testing: [
      'var called = false\nstore.load { called = true }\n#expect(called == false)',
      'let first = try #require(store.notes.first)',
    ],
  },
});

cases('either-outcome', {
  invalid: {
    playwright: [
      "const hasResults = await row.isVisible(); const none = await page.getByText('No results').isVisible(); expect(hasResults || none).toBe(true);",
      "await expect(row.or(page.getByText('Nothing found'))).toBeVisible();",
      "await expect(page.locator('.results, .empty-state')).toBeVisible();",
      'await expect(row).toHaveText(/Saved|Error/);',
      "expect([200, 500]).toContain((await page.request.get('/')).status());",
      "if (await row.isVisible()) await expect(row).toHaveText('a'); else await expect(page.getByText('No results')).toBeVisible();",
      "try { await expect(row).toHaveText('a'); } catch { await expect(page.getByTestId('error')).toBeVisible(); }",
    ],
    unit: ["const { status } = search(); expect(status === 'success' || status === 'failed').toBe(true);"],
    xctest: [
      'let hasResults = app.cells.count > 0\nlet hasNoResults = app.staticTexts["No Results"].exists\nXCTAssertTrue(hasResults || hasNoResults)',
      'if row.exists { XCTAssertEqual(row.label, "a") } else { XCTAssertTrue(app.staticTexts["emptyState"].exists) }',
      'if row.exists { row.tap() } else if app.staticTexts["No Results"].exists { print("none") } else { XCTFail() }',
    ],
  },
  valid: {
    playwright: [
      "await expect(page.getByText('Saved').or(page.getByText('All changes saved'))).toBeVisible();",
      'await expect(row).toHaveText(/No results|Nothing found/);',
      "try { await expect(row).toHaveText('a'); } catch (error) { assert.ifError(error); }",
      unitFile(
        "test('logs', (t) => { t.plan(1); app.on('log', (line) => { if (line.includes('failed')) t.assert.ok('error logged'); }); app.run(); });",
      ),
      'await expect(row).toHaveText(/No record|Not being recorded/);',
      "const reply = await page.evaluate(() => save()); expect(reply).toHaveProperty('error'); if ('error' in reply) expect(reply.error).toContain('a');",
      "expect([200, 201]).toContain((await page.request.get('/')).status());",
      "expect([401, 403]).toContain((await page.request.get('/')).status());",
      'expect((await row.isHidden()) || (await row.isDisabled())).toBe(true);',
      "if (await row.isVisible()) await expect(row).toHaveText('a'); else await expect(page.getByTestId('grid')).toHaveText('a');",
    ],
    xctest: [
      'let reply = Client().send()\nXCTAssertEqual(reply.result.isFailure, true)\nif case let .retryFailed(cause) = reply.result.failure { XCTAssertEqual(cause.error?.code, 401) }',
      'XCTAssertTrue(app.buttons["Done"].exists || app.buttons["Finish"].exists)',
      'XCTAssertFalse(app.staticTexts["Error"].exists || app.staticTexts["No Results"].exists)',
    ],
  },
});

cases('swallowed-failure', {
  invalid: {
    playwright: [
      'try { await expect(row).toBeVisible(); } catch (error) { console.log(error); }',
      'await expect(row).toBeVisible().catch(() => {});',
      'await Promise.allSettled([expect(row).toBeVisible()]);',
      'try { await expect(row).toBeVisible(); } finally { return; }',
      "await expect(page).toHaveTitle('a'); try { await expect(row).toHaveText('b'); } catch {}",
    ],
    unit: ["try { search(); throw new Error('should have thrown'); } catch {}"],
    xctest: ['do { let text = try await load()\nXCTAssertEqual(text, "a") } catch { print(error) }'],
    testing: ['do { let notes = try store.load()\n#expect(notes.count == 2) } catch {}'],
  },
  valid: {
    playwright: [
      'try { await expect(row).toBeVisible(); } catch (error) { console.log(error); throw error; }',
      'try { await expect(row).toBeVisible(); } finally { await page.close(); }',
      "const [shown] = await Promise.allSettled([expect(row).toHaveText('a')]); expect(shown.status).toBe('fulfilled');",
      "await page.getByText('Accept').waitFor().catch(() => {}); await expect(row).toHaveText('a');",
      "for (let i = 0; i < 3; i++) { try { await expect(row).toHaveText('a'); return; } catch {} } throw new Error('never');",
    ],
    unit: [
      "try { search(); assert.fail(); } catch (error) { expect(error.code).toBe('E'); }",
      'let threw = false; try { search(); } catch { threw = true; } expect(threw).toBe(true);',
      "expect.assertions(1); try { search(); } catch (error) { expect(error.code).toBe('E'); }",
    ],
    xctest: [
      'do { XCTAssertEqual(try row.snapshot().label, "a") } catch { XCTFail("\\(error)") }',
      'do { try Parser.parse("")\nXCTFail("should throw") } catch {}',
    ],
  },
});

cases('guarded-assertions', {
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

cases('early-exit', {
  invalid: {
    playwright: [
      "if (!(await row.isVisible())) return; await expect(row).toHaveText('a');",
      "test.skip((await row.count()) === 0, 'none'); await expect(row).toHaveText('a');",
      "if (await page.getByText('No results').isVisible()) { test.skip(); } await expect(row).toHaveText('a');",
    ],
    xctest: [
      'guard row.exists else { return }\nXCTAssertEqual(row.label, "a")',
      'try XCTSkipUnless(row.exists)\nXCTAssertEqual(row.label, "a")',
      'guard row.exists else { throw XCTSkip("later") }\nXCTAssertEqual(row.label, "a")',
    ],
  },
  valid: {
    playwright: [
      "test.skip(browserName === 'firefox', 'unsupported'); await expect(row).toHaveText('a');",
      "if (!process.env.TOKEN) return; await expect(row).toHaveText('a');",
      "const isOld = (version) => Number(version.split('.')[0]) < 22; if (isOld(process.versions.node)) return; await expect(row).toHaveText('a');",
      "if (process.versions.modules < 93 || typeof Blob === 'undefined') return; await expect(row).toHaveText('a');",
    ],
    files: [
      unitFile(
        "import { hasBlob } from './src/app.js';\nit('reads', () => { if (!hasBlob) return; expect(app.read()).toBe(1); });",
      ),
      unitFile(
        "it('finds', (done) => { app.on('hit', (hit) => { if (!hit.last) return; expect(hit.n).toBe(2); done(); }); });",
      ),
      unitFile("import fs from 'fs';\nit('reads', () => { if (!fs.openAsBlob) return; expect(app.read()).toBe(1); });"),
      unitFile(
        "it('reads', (done) => { app.read((error, n) => { if (error) return done(error); expect(n).toBe(1); done(); }); });",
      ),
    ],
    xctest: [
      'guard row.exists else { XCTFail("missing"); return }\nXCTAssertEqual(row.label, "a")',
      'guard row.exists else { return XCTFail("missing") }',
      'guard #available(iOS 17, *) else { throw XCTSkip("old") }\nXCTAssertEqual(row.label, "a")',
      'try XCTSkipIf(ProcessInfo.processInfo.environment["CI"] != nil)\nXCTAssertEqual(row.label, "a")',
    ],
  },
});

cases('empty-loop', {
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

cases('no-assertion', {
  invalid: {
    playwright: [
      'await row.click();',
      "if (await row.isVisible()) await page.screenshot({ path: 'a.png' }); else await page.screenshot({ path: 'b.png' });",
      'if (await row.isVisible()) await expect(row).toBeVisible();',
      "await expect(page.locator('body')).toBeVisible();",
      'const verifyRow = async () => console.log(await row.isVisible()); await verifyRow();',
    ],
    unit: [
      'console.log(search());',
      '// @ts-expect-error\nsearch(1);',
      'search(); console.assert(false);',
      'search(); await new Promise((resolve) => setTimeout(resolve, 10));',
      'search(); await new Promise((resolve) => requestAnimationFrame(() => resolve()));',
    ],
    files: [
      unitFile("it('saves', (done) => { app.save(); done(); });"),
      unitFile("it('saves', (done) => { app.save(); setTimeout(() => done(), 10); });"),
      unitFile("it('saves', (done) => { app.save().then(() => done()); });"),
    ],
    cypress: ["cy.visit('/'); cy.get('.save').click();"],
    xctest: [
      'row.tap()',
      '_ = row.waitForExistence(timeout: 2)',
      'app.launch()\nXCTAssertTrue(app.exists)',
      '_ = XCTWaiter.wait(for: [XCTestExpectation()], timeout: 1)',
    ],
    testing: ['store.load()'],
  },
  valid: {
    playwright: [
      'await row.waitFor();',
      'await expect.poll(() => row.count()).toBe(2);',
      'await expect(async () => { expect(await row.count()).toBe(2); }).toPass();',
      'await checkout(page);',
      'await expect(page).toHaveScreenshot();',
    ],
    unit: [
      'expect(() => search()).toThrow();',
      'assert.throws(() => search());',
      'await vi.waitFor(() => expect(search()).toHaveLength(1));',
      "await request(search).get('/').expect(200);",
      "search({ onError: () => assert.fail('no error is due') });",
      unitFile("it('types', () => {\n// @ts-expect-error\napp.find(1); });"),
    ],
    files: [unitFile("it('pings', (done) => { app.on('pong', () => app.close(done)); app.ping(); });")],
    cypress: ["cy.contains('Saved');", "cy.get('.row').should('have.length', 2);", 'cy.checkTotals();'],
    xctest: [
      '_ = try XCTUnwrap(row.value)',
      'wait(for: [expectation(description: "x")], timeout: 1)',
      'await fulfillment(of: [done], timeout: 1)',
      'verifyTotals()',
      'app.onCrash = { _ in XCTFail("not due") }\nrow.tap()',
      'XCTAssertEqual(XCTWaiter.wait(for: [done], timeout: 1), .completed)',
    ],
    testing: ['#expect(throws: Failure.self) { try store.load() }', 'try store.validate()'],
  },
});
