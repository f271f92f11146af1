// Requests to the report's own address.

const report = document.getElementById("report");
const problem = document.getElementById("problem");

class Refusal extends Error {}

/** The answer's text. A redirect is a failure: it leads to the sign-in page. */
export async function request(url, options = {}) {
  const response = await fetch(url, { ...options, headers: { "X-Requested-With": "fetch" } });
  if (response.status === 400) throw new Refusal(await response.text());
  if (!response.ok || response.redirected) throw new Error(`${response.status}`);
  return response.text();
}

export function part(path = "") {
  return request(report.dataset.path + path);
}

/** Runs `work`, and tells the reader if it fails. */
export async function attempt(work) {
  problem.hidden = true;
  try {
    await work();
  } catch (error) {
    problem.textContent = error instanceof Refusal ? error.message : report.dataset.failed;
    problem.hidden = false;
  }
}

export function announce(text) {
  document.getElementById("announcer").textContent = text;
}
