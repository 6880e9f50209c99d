import { ruleCases, unitFile } from '../snippets.js';

ruleCases('no-assertion', {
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
