import { existsSync, mkdirSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { installDebianPackage, onPath } from './chromium';

const installed = () =>
  process.env.FIREFOX_PATH ??
  onPath(['firefox-esr', 'firefox']) ??
  ['/Applications/Firefox.app/Contents/MacOS/firefox'].find((path) => existsSync(path));

/** An ordinary Firefox, driven over WebDriver BiDi, that saves downloads into a folder and stays off the network. */
export function launchFirefox(downloads) {
  if (!installed()) installDebianPackage('firefox-esr');
  const executablePath = installed();
  if (!executablePath) throw new Error('This test needs Firefox. Install it, or set FIREFOX_PATH to its executable.');
  mkdirSync(downloads, { recursive: true });
  return puppeteer.launch({
    browser: 'firefox',
    executablePath,
    defaultViewport: { width: 1440, height: 900 },
    extraPrefsFirefox: {
      'browser.download.dir': downloads,
      'browser.download.folderList': 2,
      'browser.download.useDownloadDir': true,
      'browser.download.alwaysOpenPanel': false,
      'network.dns.disabled': true,
      'toolkit.telemetry.enabled': false,
      'datareporting.healthreport.uploadEnabled': false,
    },
  });
}
