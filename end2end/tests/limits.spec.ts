// Asking for pages too fast.

import { expect, test } from '../fixtures/index.ts';

test('someone who asks too fast is told to wait, and is then let in again', async ({ start }) => {
  const portal = await start('serve', '--address-rate', '1');
  const visitor = await portal.visit('/sign-in');
  const headingAfterReload = async () => {
    await visitor.page.reload();
    return visitor.heading.innerText();
  };
  const flood = async () => {
    await Promise.all(Array.from({ length: 25 }, () => fetch(`${portal.url}/sign-in`)));
    return headingAfterReload();
  };
  await expect.poll(flood).toBe('Too many requests at once');
  await expect.poll(headingAfterReload).toBe('Sign in');
});
