// Loads the WebAssembly and wakes each island. Leptos's own loader is an inline script, which the
// Content Security Policy forbids.

/** @typedef {{ default(): Promise<unknown>, prepare(): void } & Record<string, (island: HTMLElement) => void>} Islands */

/** @type {Islands} */
const islands = await import(new URL('islands.js', import.meta.url).href);
await islands.default();
islands.prepare();
for (const island of document.querySelectorAll('leptos-island')) {
  if (!(island instanceof HTMLElement)) continue;
  const name = island.dataset.component ?? '';
  const wake = islands[name];
  if (wake) wake(island);
  else console.error(`The island ${name} is not in this build.`);
}

document.documentElement.dataset.awake = '';
