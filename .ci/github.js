// Sends examples/github real GitHub payloads, and compares its table and its summaries with counts
// worked out here from the same payloads.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const KEY = "ci.check.key";

/** @type {{name: string, examples: {repository?: {full_name: string}}[]}[]} */
const definitions = createRequire(import.meta.url)("@octokit/webhooks-examples");
const webhooks = definitions.flatMap(({ name, examples }) =>
  examples.map((payload) => ({ event: name, payload, repository: payload.repository?.full_name ?? "(none)" })),
);

/**
 * @param {[string, number][]} amounts
 * @returns {Map<string, number>} the sum for each key
 */
function totals(amounts) {
  return amounts.reduce((sums, [key, amount]) => sums.set(key, (sums.get(key) ?? 0) + amount), new Map());
}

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
 * @param {string} base
 * @param {Map<string, {repository: string, deliveries: number}>} summaries by idempotency key
 */
async function check(base, summaries) {
  assert.equal(webhooks.length, 329);
  for (const { event, payload } of webhooks) {
    const reply = await fetch(`${base}/github/Webhooks?wait=true`, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-GitHub-Event": event },
      body: JSON.stringify(payload),
    });
    assert.equal(reply.status, 200, await reply.text());
  }

  const reply = await fetch(`${base}/_api/streamapps/query/github`, {
    method: "POST",
    headers: { Authorization: `apikey ${KEY}` },
    body: JSON.stringify({ query: "SELECT repository, event, deliveries FROM EventCounts" }),
  });
  const { records } = /** @type {{records: [string, string, number][]}} */ (await reply.json());
  const expected = totals(webhooks.map(({ repository, event }) => [`${repository} ${event}`, 1]));
  assert.equal(records.length, expected.size);
  assert.deepEqual(new Map(records.map(([repository, event, count]) => [`${repository} ${event}`, count])), expected);

  const summarized = () => [...summaries.values()].reduce((sum, { deliveries }) => sum + deliveries, 0);
  for (let waits = 0; waits < 300 && summarized() < webhooks.length; waits++) await pause(100);
  assert.deepEqual(
    totals([...summaries.values()].map(({ repository, deliveries }) => [repository, deliveries])),
    totals(webhooks.map(({ repository }) => [repository, 1])),
  );
  console.log(`${webhooks.length} GitHub payloads: ${records.length} table rows and ${summaries.size} summaries agree`);
}

const summaries = new Map();
const receiver = createServer(async (request, response) => {
  summaries.set(request.headers["idempotency-key"], /** @type {{event: unknown}} */ (await json(request)).event);
  response.writeHead(204).end();
}).listen(0, "127.0.0.1");
await once(receiver, "listening");
const { port } = /** @type {import("node:net").AddressInfo} */ (receiver.address());

const data = mkdtempSync(join(tmpdir(), "weir-"));
const weir = spawn("./weir", ["serve", "--port", "0", "--data", data, "examples/github"], {
  cwd: ROOT,
  env: { ...process.env, WEIR_API_KEY: KEY, WEIR_VAR_receiver: `http://127.0.0.1:${port}/summaries` },
  stdio: ["ignore", "pipe", "inherit"],
});
const ended = once(weir, "exit");
try {
  await check(await address(weir.stdout), summaries);
} finally {
  weir.kill();
  await ended;
  receiver.close();
  rmSync(data, { recursive: true });
}
