import { ruleCases } from '../snippets.js';

ruleCases('swallowed-failure', {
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
