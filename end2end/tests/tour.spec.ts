// The demo's guided tour, doing what each step says.

import { expect, test } from '../fixtures/index.ts';
import { ALICES_CASE } from '../fixtures/steps.ts';

test('the tour leads through six steps, and each can be done as it says', async ({ demo }) => {
  const visitor = await demo.visit('/');
  const tour = visitor.page.getByRole('region', { name: 'Guided tour' });
  const next = async (step: number) => {
    await visitor.press('Next', tour);
    await expect(tour).toContainText(`Step ${step} of 6.`);
  };
  await visitor.press('Start the tour');
  await visitor.follow('Read and answer');
  await expect(tour).toContainText('Step 1 of 6.');
  await visitor.press('Approve');

  await next(2);
  await expect(visitor.main).toContainText('Refused');
  await next(3);
  await visitor.follow(ALICES_CASE, visitor.section('My cases'));
  await visitor.follow('Add a member');
  await visitor.find('Colleague', 'Dr Erin Walsh', 'Erin');
  await next(4);
  await visitor.follow(ALICES_CASE, visitor.section('My cases'));
  await expect(visitor.main).not.toContainText('Alice');
  await next(5);
  await visitor.press('Begin treatment');
  await next(6);
  await visitor.press('Check the whole log');
  await expect(visitor.outcome).toContainText('intact');

  await visitor.press('Finish the tour', tour);
  await expect(visitor.outcome).toContainText('The tour is over');
  await visitor.press('Sign in as Adam');
  await expect(tour).toHaveCount(0);
});
