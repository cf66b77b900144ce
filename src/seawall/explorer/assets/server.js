// Asking the server. An answer depends on its request alone, so it can be kept.

const MOST_KEPT = 64;
const MOST_BYTES = 2e8; // one answer over centuries has many millions
const kept = new Map();
const sizes = new WeakMap();

export class Refusal extends Error {}

export async function post(address, request, signal) {
  const response = await fetch(address, { method: "POST", body: JSON.stringify(request), signal });
  if (response.headers.get("content-type") !== "application/json") {
    if (!response.ok) throw new Error(await response.text());
    return response.blob();
  }
  const answer = await response.json();
  sizes.set(answer, Number(response.headers.get("content-length")));
  if (!answer.problem) return answer;
  throw new (response.ok ? Error : Refusal)(answer.problem);
}

export async function ask(address, request, signal) {
  const key = address + JSON.stringify(request);
  const answer = kept.get(key) ?? (await post(address, request, signal));
  kept.delete(key);
  kept.set(key, answer);
  const bytes = () => [...kept.values()].reduce((sum, each) => sum + sizes.get(each), 0);
  while (kept.size > MOST_KEPT || bytes() > MOST_BYTES) kept.delete(kept.keys().next().value);
  return answer;
}
