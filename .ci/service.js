// What the checks share: a running Weir, and a receiver for its sinks.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const KEY = "ci.check.key";

/** @typedef {{path: string, headers: Record<string, string>, body: string}} Delivery */
/** @typedef {{base: string, deliveries: Delivery[]}} Service */

/**
 * @param {import("node:stream").Readable} output
 * @returns {Promise<string>} the URL that the service prints
 */
async function address(output) {
  for await (const line of createInterface({ input: output })) {
    const url = /^Weir is listening on (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error("Weir ended before it listened");
}

/**
 * Serves the workers at a path while the check runs. Their variable `receiver` is the receiver's URL.
 * @param {string} workers
 * @param {Record<string, string>} environment
 * @param {(service: Service) => Promise<void>} check
 */
export async function withService(workers, environment, check) {
  /** @type {Delivery[]} */
  const deliveries = [];
  const receiver = createServer(async (request, response) => {
    const headers = /** @type {Record<string, string>} */ (request.headers);
    deliveries.push({ path: request.url ?? "", headers, body: await text(request) });
    response.writeHead(204).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (receiver.address());

  const data = mkdtempSync(join(tmpdir(), "weir-"));
  const weir = spawn("./weir", ["serve", "--port", "0", "--data", data, workers], {
    cwd: ROOT,
    env: { ...process.env, ...environment, WEIR_API_KEY: KEY, WEIR_VAR_receiver: `http://127.0.0.1:${port}` },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(weir, "exit");
  try {
    await check({ base: await address(weir.stdout), deliveries });
  } finally {
    weir.kill();
    await ended;
    receiver.close();
    rmSync(data, { recursive: true });
  }
}

/**
 * @param {string} base
 * @param {string} worker
 * @param {string} query
 * @returns {Promise<any[][]>} the rows
 */
export async function ask(base, worker, query) {
  const reply = await fetch(`${base}/_api/streamapps/query/${worker}`, {
    method: "POST",
    headers: { Authorization: `apikey ${KEY}` },
    body: JSON.stringify({ query }),
  });
  return /** @type {{records: any[][]}} */ (await reply.json()).records;
}

/** @param {() => boolean} condition */
export async function until(condition) {
  for (let waits = 0; waits < 300 && !condition(); waits++) await pause(100);
  assert.ok(condition(), `still not so after 30 seconds: ${condition}`);
}
