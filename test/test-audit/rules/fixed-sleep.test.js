import { APPLE, ruleCases, WEB } from '../snippets.js';

ruleCases('fixed-sleep', {
  invalid: {
    playwright: [
      `await page.waitForTimeout(500); ${WEB}`,
      `await new Promise((resolve) => setTimeout(resolve, 500)); ${WEB}`,
    ],
    cypress: ["cy.wait(500); cy.contains('a');"],
    xctest: [
      `sleep(1)${APPLE}`,
      `Thread.sleep(forTimeInterval: 0.5)${APPLE}`,
      `try await Task.sleep(for: .seconds(1))${APPLE}`,
    ],
  },
  valid: {
    playwright: [
      `for (let i = 0; i < 9; i++) { if (await row.isVisible()) break; await page.waitForTimeout(100); } ${WEB}`,
    ],
    cypress: ["cy.wait('@search');"],
    xctest: [APPLE],
  },
});
