import { ruleCases } from '../snippets.js';

const web = (title, body) => ({
  'a.spec.ts': `import { test, expect } from '@playwright/test';\ntest('${title}', async ({ page }) => {\nconst row = page.getByTestId('row');\nawait expect(row).toHaveText('a');\n${body}\n});`,
});
const DELETE = "await page.getByRole('button', { name: 'Delete' }).click();";

ruleCases('unchecked-action', {
  invalid: {
    files: [web('deletes a row', DELETE), web('moves a row', "await row.dragTo(page.getByTestId('done'));")],
  },
  valid: {
    files: [web('deletes a row', `${DELETE} await expect(row).toBeHidden();`), web('shows a row', DELETE)],
  },
});
