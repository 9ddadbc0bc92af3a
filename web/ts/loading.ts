// Loading scripts and workers in ways that work across origins and in a sandboxed frame, where modules do not.

/** Remembers a success, and tries again after a failure. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}

/** Runs a classic script, and gives what it hands over with `provide`. */
export function loadScript<T>(url: URL): Promise<T> {
  const script = Object.assign(document.createElement("script"), { src: url.href });
  return new Promise<T>((resolve, reject) => {
    script.addEventListener("provide", (event) => resolve((event as CustomEvent<T>).detail));
    script.onload = script.onerror = () => reject(new Error(`could not load ${url.href}`));
    document.head.append(script);
  }).finally(() => script.remove());
}

/** Hands a value to `loadScript`, with no global. */
export function provide(detail: unknown): void {
  document.currentScript?.dispatchEvent(new CustomEvent("provide", { detail }));
}

/** The blob that starts each script. None is revoked, since some versions of WebKit may read it after `new Worker` has returned. */
const blobs = new Map<string, string>();

/** A worker must have the page's origin, which a blob has. */
export function startWorker(url: URL): Worker {
  if (url.origin === self.origin) return new Worker(url);
  const blob = blobs.get(url.href) ?? URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(url.href)})`], { type: "text/javascript" }));
  blobs.set(url.href, blob);
  return new Worker(blob);
}

export function causeOf(event: ErrorEvent): string {
  event.preventDefault();
  return event.message || "its script could not be loaded";
}
