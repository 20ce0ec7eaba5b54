// A patient who reads Spanish, on a phone.

import { DEMO_PASSWORD, expect, PHONE, test } from '../fixtures/index.ts';

test.use(PHONE);

test('a patient switches to Spanish, answers a request and hides something', async ({ demo }) => {
  const alice = await demo.visit('/sign-in');
  const [html, banner] = [alice.page.locator('html'), alice.page.getByRole('banner')];
  const menu = alice.page.getByRole('navigation', { name: 'Principal' });
  await alice.press('Español', banner);
  await expect(html).toHaveAttribute('lang', 'es');

  await alice.press('Iniciar sesión');
  await expect(alice.problems).toContainText('Escriba su contraseña');
  await alice.fill({ 'Correo electrónico': 'alice@riverside.example', Contraseña: DEMO_PASSWORD });
  await alice.press('Iniciar sesión');
  await expect(alice.heading).toHaveText('Hola, Alice Morgan');

  await alice.follow('Leer y responder', alice.person('Priya Nair'));
  await expect(alice.heading).toHaveText('¿Puede Priya Nair unirse a su equipo de atención?');
  await alice.press('Aprobar');
  await expect(alice.heading).toHaveText('Aprobado');

  await alice.follow('Decisiones', menu);
  await alice.follow('Ocultar parte');
  await alice.choose('Medicinas');
  await alice.choose('Priya Nair');
  await alice.press('Continuar');
  await expect(alice.main).toContainText('Priya Nair no puede ver las medicinas de su historia clínica.');
  await alice.press('Sí, guardar');
  await expect(alice.outcome).toContainText('Su decisión está guardada');

  await alice.follow('Equipo', menu);
  await alice.follow('Ver quién puede ver qué');
  await alice.follow('Accesos', menu);
  await alice.press('English', banner);
  await expect(alice.heading).toHaveText('Who has looked');
  await expect(html).toHaveAttribute('lang', 'en');
});

test('the demo has a patient who reads in Spanish', async ({ demo }) => {
  const jose = await demo.signIn('José');
  await expect(jose.heading).toHaveText('Hola, José Núñez');
  await jose.follow(/./, jose.row('Ambulancia').first());
  await expect(jose.main).toContainText('Esta emergencia sigue en curso');
});
