// Sends examples/github real GitHub payloads, and compares its table and its summaries with counts
// worked out here from the same payloads.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { ask, until, withService } from "./service.js";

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

await withService("examples/github", {}, async ({ base, deliveries }) => {
  assert.equal(webhooks.length, 329);
  for (const { event, payload } of webhooks) {
    const reply = await fetch(`${base}/github/Webhooks?wait=true`, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-GitHub-Event": event },
      body: JSON.stringify(payload),
    });
    assert.equal(reply.status, 200, await reply.text());
  }

  const records = await ask(base, "github", "SELECT repository, event, deliveries FROM EventCounts");
  const expected = totals(webhooks.map(({ repository, event }) => [`${repository} ${event}`, 1]));
  assert.equal(records.length, expected.size);
  assert.deepEqual(new Map(records.map(([repository, event, count]) => [`${repository} ${event}`, count])), expected);

  /** @returns {{repository: string, deliveries: number}[]} */
  const summaries = () => [
    ...new Map(deliveries.map(({ headers, body }) => [headers["idempotency-key"], JSON.parse(body).event])).values(),
  ];
  await until(() => summaries().reduce((sum, summary) => sum + summary.deliveries, 0) >= webhooks.length);
  assert.deepEqual(
    totals(summaries().map((summary) => [summary.repository, summary.deliveries])),
    totals(webhooks.map(({ repository }) => [repository, 1])),
  );
  console.log(`${webhooks.length} GitHub payloads: ${records.length} table rows and ${summaries().length} summaries agree`);
});
