import type { Locator, Page } from '@playwright/test';

/** The live region that holds the toast. It is empty while there is none. */
export const toastOf = (page: Page): Locator => page.getByRole('region', { name: 'Notifications' });
