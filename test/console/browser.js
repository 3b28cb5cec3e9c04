import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp } from '../support/cleanup.js';
import { request, tally } from '../support/client.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';

export const MARKUP = '<img src=x onerror=alert(1)>';

function findBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error('chromium is missing: "npm test" installs it, or name a browser in CHROMIUM');
  return found;
}

export async function startBrowser() {
  const browser = await chromium.launch({ executablePath: findBrowser(), args: ['--disable-gpu', '--disable-quic'] });
  cleanUp(() => browser.close());
  return browser;
}

/** The test fails if the page breaks its security policy, throws, opens a dialog or asks any other origin. */
export async function openConsole(browser, { adminPort }, path = '/', options = {}) {
  const baseURL = `http://127.0.0.1:${adminPort}`;
  const context = await browser.newContext({ baseURL, viewport: { width: 1280, height: 900 }, ...options });
  const page = await context.newPage();
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('dialog', (dialog) => troubles.push(`dialog: ${dialog.message()}`));
  page.on('console', (message) => /Content Security/i.test(message.text()) && troubles.push(message.text()));
  page.on('request', (sent) => sent.url().startsWith(`${baseURL}/`) || troubles.push(sent.url()));
  cleanUp(async () => {
    await context.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(path);
  return page;
}

export const field = (page, label) => page.getByLabel(label, { exact: true });
export const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const rowOf = (page, name) =>
  page.getByRole('row').filter({ has: page.getByRole('link', { name, exact: true }) });

export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).first().fill(String(value));
}

/** Presses a button and waits for the page that confirms it. */
export async function save(page, name = 'Save') {
  await Promise.all([page.waitForEvent('load'), press(page, name)]);
  await shows(page.locator('.toast'), /Saved|Created|Deleted/);
}

export function shows(locator, text) {
  return eventually(async () => expect(await locator.textContent({ timeout: 5000 })).toMatch(text), {
    timeout: 20_000,
    interval: 200,
  });
}

/** What a screen reader says after the name of a control. */
export function noteOf(page, label) {
  return page
    .locator('.field')
    .filter({ has: field(page, label) })
    .locator('.note')
    .first();
}

export async function signIn(page, token) {
  await fill(page, { Token: token });
  await Promise.all([page.waitForEvent('load'), press(page, 'Sign in')]);
}

/** From an empty console to HTTPS traffic over two servers, and back to nothing. It is the same for every source. */
export async function runFirstDay(page) {
  const [blue, green, port] = [await startBackend('blue'), await startBackend('green'), await freePort()];
  const { cert, key } = makeCertificate(['shop.example.com']);
  const client = { host: 'shop.example.com', tls: { ca: cert } };
  const expectSplit = (split) => eventually(async () => expect(await tally(8, port, client)).toEqual(split));

  await follow(page, 'New Balancer');
  await field(page, 'Protocol').selectOption('HTTPS');
  await fill(page, {
    Name: 'shop',
    Port: port,
    Hostnames: 'shop.example.com',
    Certificate: cert,
    Addresses: blue.address,
  });
  await field(page, 'Private key file').setInputFiles({
    name: 'key.pem',
    mimeType: 'text/plain',
    buffer: Buffer.from(key),
  });
  await shows(page.locator('#certificate-summary'), /shop\.example\.com[^]*in 30 days/);
  await field(page, 'Check the health of servers').check();
  await fill(page, { 'Path to check': '/healthz', Every: '200ms' });
  await save(page, 'Create Balancer');
  await follow(page, 'Add server');
  await fill(page, { Name: 'green', Address: green.address });
  await save(page, 'Add server');

  await expectSplit({ blue: 4, green: 4 });
  await shows(page.locator('h1'), 'Healthy');
  await shows(page.locator('.fingerprint'), (await request(port, client)).certificate.fingerprint256);
  for (const name of ['shop-1', 'green'])
    await shows(rowOf(page, name).locator('[data-label="Per minute"]'), /^\s*[1-9]/);
  await shows(page.locator('#config'), 'server_name');
  expect(await page.content()).not.toContain(key.split('\n')[2]);

  await save(page, 'Take out green');
  await expectSplit({ blue: 8 });
  await shows(rowOf(page, 'green'), 'Unavailable');
  await save(page, 'Put back green');
  await expectSplit({ blue: 4, green: 4 });

  blue.handler = (_request, response) => response.writeHead(503).end();
  await shows(rowOf(page, 'shop-1'), /Failing[^]*503/);
  await shows(page.locator('h1'), 'Degraded');

  await follow(page, 'Delete');
  await save(page, 'Delete');
  await eventually(() => expect(request(port, client)).rejects.toThrow(/ECONNREFUSED/));
}
