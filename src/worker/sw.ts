/**
 * The service worker, which serves the page from a cache. Browsers know it by this file's name, so that must not change.
 *
 * When one tab asks for a new release, this worker takes over all tabs. The others still run an earlier release and load
 * its scripts on demand, which the host no longer has. So those stay in the cache until no tab can need them.
 */
import { PrecacheController, type PrecacheEntry, PrecacheRoute } from 'workbox-precaching';
import { registerRoute } from 'workbox-routing';

/** `SKIP_WAITING` asks a new release to take over, and pages of every release send it. A page that opens sends `OPENED`. */
export interface PageMessage {
  readonly type: 'SKIP_WAITING' | 'OPENED';
}

interface WorkerEvent extends MessageEvent<PageMessage | undefined> {
  waitUntil(work: Promise<unknown>): void;
}

/** The part of a service worker's scope that is used here; the DOM's types lack it. */
declare const self: {
  /** The build puts the list of this release's files here. */
  readonly __WB_MANIFEST: PrecacheEntry[];
  readonly registration: ServiceWorkerRegistration;
  readonly clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate' | 'message', listener: (event: WorkerEvent) => void): void;
};

const release = new PrecacheController();
release.addToCacheList(self.__WB_MANIFEST);

/** If the tab that has just opened is the only one, no tab runs an earlier release. */
async function removeEarlierReleases(): Promise<void> {
  const { registration, clients } = self;
  const cache = await caches.open(release.strategy.cacheName);
  const cached = await cache.keys();
  const tabs = await clients.matchAll({ includeUncontrolled: true });
  if (tabs.filter(({ url }) => url.startsWith(registration.scope)).length > 1) return;
  // A later release puts its files into the same cache.
  if (registration.installing || registration.waiting) return;
  const own = new Set(release.getURLsToCacheKeys().values());
  await Promise.all(cached.filter(({ url }) => !own.has(url)).map((request) => cache.delete(request)));
}

self.addEventListener('install', (event) => event.waitUntil(release.install(event)));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('message', (event) => {
  if (event.data?.type === 'SKIP_WAITING') event.waitUntil(self.skipWaiting());
  if (event.data?.type === 'OPENED') event.waitUntil(removeEarlierReleases());
});

registerRoute(new PrecacheRoute(release));
// The name of an asset has a hash of its content, so a cached one is right whichever release left it.
registerRoute(
  ({ url }) => url.href.startsWith(`${self.registration.scope}assets/`),
  async ({ request }) => (await caches.match(request, { cacheName: release.strategy.cacheName })) ?? fetch(request),
);
