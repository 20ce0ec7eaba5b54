// Guardians and representatives.

import { daysAhead, expect, PHONE, test, type Visitor } from '../fixtures/index.ts';
import { openFile, openOwnEntry, openRequest, saveChoice, searchOwnRecord } from '../fixtures/steps.ts';

test.use(PHONE);

const banner = (visitor: Visitor) => visitor.page.getByRole('banner');

test('a proxy acts for two people, always sees for whom, and can be removed', async ({ demo }) => {
  const tom = await demo.signIn('Tom');
  await tom.follow('Mia Novak');
  await openRequest(tom, 'Nils Berg');
  await expect(banner(tom)).toContainText('acting for Mia Novak');
  await tom.press('Approve');
  await expect(tom.main).toContainText('By Tom Novak, acting for the patient');

  await tom.follow(/^Switch$/, banner(tom));
  await tom.follow('Adam Novak');
  await expect(banner(tom)).toContainText('acting for Adam Novak');
  const adamsHome = tom.page.url();

  const adam = await demo.signIn('Adam');
  await adam.menu('Care team');
  await adam.follow('Remove', adam.person('Tom Novak'));
  await adam.press('Remove representative');
  await tom.isRefused(adamsHome);
  await tom.follow('Go to the home page');
  await expect(banner(tom)).toContainText('acting for Mia Novak');
});

test('a new representative sees nothing sensitive, and cannot undo the patient’s rules', async ({ demo, carecircle }) => {
  const ada = await demo.signIn('Ada');
  await openFile(ada, 'Register', 'Alice Morgan');
  await ada.follow('Add someone');
  await ada.fill({ 'Full name': 'Rhea Morgan', 'Email address': 'rhea@example.org' });
  await ada.choose('Representative');
  await ada.press('Add');
  await carecircle.mail('alice@riverside.example', /who can act/);

  const rhea = await demo.visit((await carecircle.mail('rhea@example.org', /Set up your/)).link!);
  await rhea.choosePassword('three unrelated words');
  await searchOwnRecord(rhea, 'mood');
  await expect(rhea.main).toContainText('Nothing matches');
  const alice = await demo.signIn('Alice');
  await openOwnEntry(alice, 'Low mood');
  await rhea.isRefused(alice.page.url());

  await rhea.menu('Choices');
  const alicesRule = rhea.row('cannot see “What matters to me”');
  await expect(alicesRule).toContainText('You cannot change this rule');
  await expect(alicesRule.getByRole('button')).toHaveCount(0);

  await rhea.follow('Stop someone');
  await expect(rhea.main).not.toContainText('emergenc');
  await rhea.choose('Alex Romero');
  await rhea.press('Continue');
  await saveChoice(rhea);
  await expect(rhea.person('Alex Romero', rhea.section('People who have been stopped'))).toBeVisible();
});

test('a guardian is warned before the 16th birthday, and is out after it', async ({ demo }) => {
  const [ada, tom] = [await demo.signIn('Ada'), await demo.signIn('Tom')];
  await openFile(ada, 'Register', 'Mia Novak');
  const turnSixteenIn = async (days: number) => {
    const [year, month, day] = daysAhead(days).typed.split('-') as [string, string, string];
    await ada.follow('Change');
    await ada.fill({ Day: day, Month: month, Year: String(Number(year) - 16) });
    await ada.press('Save');
  };

  await turnSixteenIn(10);
  await tom.follow('Mia Novak');
  await expect(tom.main).toContainText(`From ${daysAhead(10).written}, Mia Novak makes their own choices`);

  await turnSixteenIn(-1);
  await tom.isRefused(tom.page.url());
});
