/** Registers the service worker that lets the page work offline, and offers a new release when one arrives. */
import { create } from 'zustand';
import type { PageMessage } from '../../worker/sw';

/** A new release takes over within moments, unless the old one is still answering a request. */
const TAKEOVER_MILLISECONDS = 5000;

/** The offer of a new release stays until it is dismissed, whatever other notices come and go. */
export const useRelease = create(() => ({ isOffered: false }));

const offerRelease = (): void => useRelease.setState({ isOffered: true });
export const dismissRelease = (): void => useRelease.setState({ isOffered: false });

const send = (worker: ServiceWorker | null, message: PageMessage): void => worker?.postMessage(message);

/** Reloads this tab, and no other. Nothing is waiting if another tab has already let the new release take over. */
export async function reloadIntoRelease(): Promise<void> {
  const registration = await navigator.serviceWorker.getRegistration().catch(() => undefined);
  const waiting = registration?.waiting;
  if (waiting) {
    send(waiting, { type: 'SKIP_WAITING' });
    await new Promise((resolve) => {
      waiting.addEventListener('statechange', resolve);
      setTimeout(resolve, TAKEOVER_MILLISECONDS);
    });
  }
  location.reload();
}

async function followReleases(): Promise<void> {
  const workers = navigator.serviceWorker;
  // The worker of a first visit takes the tab over too, but that is no new release.
  let wasControlled = workers.controller !== null;
  workers.addEventListener('controllerchange', () => {
    if (wasControlled) offerRelease();
    wasControlled = true;
  });
  send(workers.controller, { type: 'OPENED' });

  // The cache is filled only once the page has what it needs to show itself.
  if (document.readyState !== 'complete') await new Promise((resolve) => window.addEventListener('load', resolve));
  const registration = await workers.register('./sw.js');
  const offerIfWaiting = (): void => {
    if (registration.waiting && workers.controller) offerRelease();
  };
  const watchInstalling = (): void => registration.installing?.addEventListener('statechange', offerIfWaiting);
  registration.addEventListener('updatefound', watchInstalling);
  watchInstalling();
  offerIfWaiting();
}

/** Caches the page. A new release waits for a click, or for all tabs to close. */
export function workOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  // A browser may refuse a service worker. The page then works for as long as its host can be reached.
  followReleases().catch(() => undefined);
}
