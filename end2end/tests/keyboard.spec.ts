// A story with no pointer at all.

import type { Locator } from '@playwright/test';

import { DEMO_PASSWORD, expect, test } from '../fixtures/index.ts';

const MOST_TABS = 60;

/** Presses Tab until `target` has the focus, which has to show. */
async function tabTo(target: Locator): Promise<void> {
  const focused = target.and(target.page().locator(':focus'));
  for (let tabs = 0; tabs < MOST_TABS && (await focused.count()) === 0; tabs++) {
    await target.page().keyboard.press('Tab');
  }
  await expect(target).toBeFocused();
  await expect(target).not.toHaveCSS('outline-style', 'none');
}

async function enter(target: Locator): Promise<void> {
  await tabTo(target);
  await Promise.all([target.page().waitForEvent('load'), target.page().keyboard.press('Enter')]);
}

test('a patient signs in, answers a request and stops someone, by keyboard', async ({ demo }) => {
  const alice = await demo.visit('/sign-in');
  const { keyboard } = alice.page;
  await tabTo(alice.field('Email address'));
  await keyboard.type('alice@riverside.example');
  await tabTo(alice.field('Password'));
  await keyboard.type(DEMO_PASSWORD);
  await enter(alice.field('Password'));

  await keyboard.press('Tab');
  await expect(alice.page.getByRole('link', { name: 'Skip to main content' })).toBeFocused();
  await keyboard.press('Enter');
  await expect(alice.main).toBeFocused();
  await enter(alice.link('Read and answer', alice.person('Priya Nair')));
  await enter(alice.button('Approve'));
  await expect(alice.heading).toHaveText('Approved');

  await enter(alice.link('Choices', alice.page.getByRole('navigation', { name: 'Main' })));
  await enter(alice.link('Stop someone'));
  const search = alice.main.getByRole('searchbox');
  await tabTo(search);
  await keyboard.type('siobhan');
  await enter(search);
  await expect(search).toBeFocused();
  await tabTo(alice.field('Siobhán O’Hara'));
  await keyboard.press('Space');
  await enter(alice.button('Continue'));
  await enter(alice.button('Yes'));
  await expect(alice.section('People who have been stopped')).toContainText('Siobhán O’Hara');
});
