import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The browser is kept from reaching for anything but the page. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the browser that CHROMIUM names, or else the first on the PATH. */
export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap(folder => NAMES.map(name => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('These tests need Chromium. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: FLAGS });
}

/** A page that the test closes when it ends. It fails the test if it throws. */
export async function pageFor(t, browser, options) {
  const page = await browser.newPage(options);
  page.on('pageerror', error => t.fail(error.stack));
  t.teardown(() => page.close());
  return page;
}
