// Turning Web Push on and off for this phone.
import { call } from "./http.js";

export const pushPossible = () => "serviceWorker" in navigator && "PushManager" in window && "Notification" in window;

// Not `serviceWorker.ready`, which waits for ever if the worker could not be installed.
const manager = async () => (await navigator.serviceWorker.getRegistration())?.pushManager;
export const subscription = async () => (pushPossible() ? (await manager())?.getSubscription() : null);

export async function turnPushOn() {
  // Asked first, since Safari allows the question only straight after a tap.
  if ((await Notification.requestPermission()) !== "granted") return;
  const { public_key: applicationServerKey } = await call("GET", "/api/v1/push/");
  // One made with another server key, as before a move to a new installation, would make `subscribe` fail.
  await (await subscription())?.unsubscribe();
  const made = await (await manager()).subscribe({ userVisibleOnly: true, applicationServerKey });
  try {
    await call("POST", "/api/v1/push/subscribe/", made.toJSON());
  } catch (failure) {
    await made.unsubscribe();
    throw failure;
  }
}

export async function turnPushOff() {
  const current = await subscription();
  if (!current) return;
  await call("POST", "/api/v1/push/unsubscribe/", { endpoint: current.endpoint });
  await current.unsubscribe();
}

/** Tell the server again, since browsers renew subscriptions and a shared phone changes hands. */
export async function renewPush() {
  const current = await subscription();
  if (current) await call("POST", "/api/v1/push/subscribe/", current.toJSON());
}

export const testPush = async () => call("POST", "/api/v1/push/test/", { endpoint: (await subscription()).endpoint });
