// The checks that every story relies on can fail.

import { expect, test } from '../fixtures/index.ts';

test('stories run without script', async ({ portal }) => {
  const { page } = await portal.visit('/sign-in');
  await page.goto('about:blank');
  await page.setContent('<p>off</p><script>document.querySelector("p").textContent = "on"</script>');
  await expect(page.getByRole('paragraph')).toHaveText('off');
});

test('each kind of fault is found on a page that has it', async ({ portal, inspector }) => {
  const { page } = await portal.visit('/sign-in');
  const response = (await page.reload())!;
  const sound = {
    url: response.url(),
    html: await response.text(),
    policy: response.headers()['content-security-policy']!,
  };
  expect(await inspector.faults(sound)).toEqual([]);

  const faults: [string, RegExp][] = [
    ['<input>', /^label:/],
    ['<h5>Too deep</h5>', /^heading-order:/],
    ['<p><font color="black">Dark on dark</font></p>', /^color-contrast:.*narrow, dark/s],
    [`<p><nobr>${'wide '.repeat(20)}</nobr></p>`, /^overflow:/],
    ['<p style="margin: 0">Inline style</p>', /^csp:/],
    ['<script>alert("inline")</script>', /^csp:/],
    ['<p><a href="#nowhere">A missing field</a></p>', /^dangling-link:/],
  ];
  for (const [markup, fault] of faults) {
    const html = sound.html.replace('</main>', `${markup}</main>`);
    expect.soft(await inspector.faults({ ...sound, html }), markup).toContainEqual(expect.stringMatching(fault));
  }
});
