// The service worker. The build fills in the two constants.

/** @type {string} */
const VERSION = "";
/** @type {string[]} */
const FILES = [];

const PATIENCE_MILLISECONDS = 3000;
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site may share one origin.
const PREFIX = `tickscope ${worker.registration.scope} `;

worker.addEventListener("install", (event) => {
  const requests = FILES.map((file) => new Request(file, { cache: "no-cache" }));
  event.waitUntil(caches.open(PREFIX + VERSION).then((cache) => cache.addAll(requests)).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => {
  const outdated = caches.keys().then((names) => names.filter((name) => name.startsWith(PREFIX) && name !== PREFIX + VERSION));
  event.waitUntil(outdated.then((names) => Promise.all(names.map((name) => caches.delete(name)))));
});

/** @param {string} url */
const stored = (url) => caches.match(url, { cacheName: PREFIX + VERSION });

/**
 * The page comes from the network if it can, so that a new version shows at once. Its code and
 * styles have their hashes in their names, so two versions never mix.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function latestPage(request) {
  const signal = AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const fresh = await fetch(request.url, { cache: "no-cache", redirect: "manual", signal }).catch(() => undefined);
  return (fresh && fresh.status < 400 ? fresh : await stored("./")) ?? Response.error();
}

worker.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "").replace(/index\.html$/, "");
  if (address === worker.registration.scope) {
    event.respondWith(latestPage(event.request));
  } else if (FILES.some((file) => worker.registration.scope + file === address)) {
    event.respondWith(stored(address).then((found) => found ?? fetch(event.request)));
  }
});
