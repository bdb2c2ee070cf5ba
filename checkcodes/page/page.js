// The page's own check. It reads the words from the tables as they are shown, and shares no code
// with the program that wrote them: here a kind of error is a pattern and what it turns into.
"use strict";

const { entry, share } = document.body.dataset;
const base = Number(document.body.dataset.base);
const length = Number(document.body.dataset.length);
const digits = [..."0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ".slice(0, base)];

// Each pattern is tried at every position. In its replacements, # stands for any one digit.
const SLIPS = {
  "single": [[/./y, "#"]],
  "transposition": [[/(.)(.)/y, "$2$1"]],
  "twin": [[/(.)\1/y, "##"]],
  "jump-transposition": [[/(.)(.)(.)/y, "$3$2$1"]],
  "jump-twin": [[/(.)(.)\1/y, "#$2#"]],
  "triple": [[/(.)\1\1/y, "###"]],
  "phonetic": [[/1([2-9])/y, "$010"], [/([2-9])0/y, "1$1"]],
  "cyclic": [[/(.)(..)/y, "$2$1"], [/(..)(.)/y, "$2$1"]],
  "end-phonetic": [[/^([2-9])(.*)1$/y, "0$2$1"], [/^0(.*)([2-9])$/y, "$2$011"]],
};
const LIKELY = ["single", "transposition", "twin", "jump-transposition", "jump-twin", "phonetic"];
const SIGNATURES = {
  permutation: (word) => [...word].sort().join(""),
  set: (word) => [...new Set(word)].sort().join(""),
};

function mistypings(word, kind) {
  const found = new Set();
  for (const [pattern, replacement] of SLIPS[kind]) {
    for (let i = 0; i < word.length; i++) {
      pattern.lastIndex = i;
      const typed = word.replace(pattern, replacement);
      if (typed.includes("#")) digits.forEach((digit) => found.add(typed.replaceAll("#", digit)));
      else found.add(typed);
    }
  }
  found.delete(word);
  return [...found];
}

function countMisses(code, kind) {
  let pairs = 0;
  const seen = new Map();
  for (const word of code.keys()) {
    if (kind in SIGNATURES) {
      const signature = SIGNATURES[kind](word);
      pairs += seen.get(signature) ?? 0;
      seen.set(signature, (seen.get(signature) ?? 0) + 1);
    } else {
      pairs += mistypings(word, kind).filter((other) => other > word && code.has(other)).length;
    }
  }
  return pairs;
}

// One map for each code, from a word to the element that shows it.
function readTables() {
  const codes = [];
  for (const table of document.querySelectorAll("table.square")) {
    const code = (codes[table.dataset.code - 1] ??= new Map());
    for (const span of table.querySelectorAll("td span")) {
      const cell = span.parentElement;
      const row = cell.parentElement.cells[0].textContent;
      const column = table.rows[0].cells[cell.cellIndex].textContent;
      const value = span.firstChild.textContent;
      code.set(table.dataset.prefix + row + (entry === "last" ? column + value : value + column), span);
    }
  }
  return codes;
}

const codes = readTables();
const kindRows = [...document.querySelectorAll("#misses tr[data-kind]")];
const ownersOf = (word) => codes.flatMap((code, index) => (code.has(word) ? [index + 1] : []));

function recheck() {
  const differences = [];
  let passes = true;
  codes.forEach((code, index) => {
    if (code.size !== base ** (length - 1)) differences.push(`code ${index + 1} has ${code.size} words`);
    for (const row of kindRows) {
      const pairs = countMisses(code, row.dataset.kind);
      if (pairs && row.parentElement.matches(".required")) passes = false;
      if (pairs !== Number(row.cells[index + 1].dataset.count)) {
        differences.push(`code ${index + 1} misses ${pairs} of ${row.dataset.kind}`);
      }
    }
  });
  const words = new Set(codes.flatMap((code) => [...code.keys()]));
  const shared = [...words].filter((word) => ownersOf(word).length > 1);
  if (shared.some((word) => word !== share)) passes = false;
  if (shared.length !== Number(document.getElementById("shared").dataset.count)) {
    differences.push(`${shared.length} shared`);
  }
  const line = document.getElementById("recheck");
  if (passes !== line.parentElement.matches(".good")) differences.push("the verdict is wrong");
  line.dataset.result = differences.length ? "differs" : passes ? "passes" : "fails";
  line.textContent = "Rechecked in this browser from the tables below: every count agrees.";
  if (differences.length) {
    line.textContent = `By this browser's count: ${differences.join("; ")}.`;
    line.parentElement.className = "verdict bad";
    document.getElementById("verdict").textContent =
      "\u2717 Do not trust this page: its tables and its counts disagree.";
  }
}

function highlight() {
  const ticked = kindRows.filter((row) => row.querySelector("input").checked).map((row) => row.dataset.kind);
  for (const span of document.querySelectorAll("span[data-misses]")) {
    span.classList.toggle("miss", span.dataset.misses.split(" ").some((kind) => ticked.includes(kind)));
  }
}

// Unicode keeps each script's digits together, from 0 to 9, and some scripts follow each other.
function plainDigit(character) {
  let steps = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(character.codePointAt(0) - steps - 1))) steps++;
  return String(steps % 10);
}

// A well-formed word, or else the reason why the text is none.
function parse(typed) {
  const text = typed.replace(/[\u061c\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, "").trim();
  if (/^[\p{Pd}\u2212]|[\p{Pd}\u2212]$|[+\uff0b]/u.test(text)) return { reason: "it has a sign" };
  if (/[.,\u066b\uff0c\uff0e]/.test(text)) return { reason: "it has a decimal point or a comma" };
  const word = text
    .replace(/[\p{Zs}\p{Pd}\u2212]/gu, "")
    .replace(/\p{Nd}/gu, plainDigit)
    .replace(/[a-z\uff21-\uff3a\uff41-\uff5a]/g, (letter) => letter.normalize("NFKC").toUpperCase());
  const stray = [...word].find((character) => !digits.includes(character));
  if (stray) return { reason: `\u201c${stray}\u201d is not a digit from 0 to ${digits.at(-1)}` };
  if (word.length === length) return { word };
  const zeros = word.length < length ? " (leading zeros count)" : "";
  return { reason: `it has ${word.length} digit${word.length === 1 ? "" : "s"}, not ${length}${zeros}` };
}

function answer(typed) {
  document.querySelectorAll(".typed").forEach((span) => span.classList.remove("typed"));
  if (!typed.trim()) return "";
  const { word, reason } = parse(typed);
  if (reason) return `\u2717 Not valid: ${reason}.`;
  const owners = ownersOf(word);
  owners.forEach((owner) => codes[owner - 1].get(word).classList.add("typed"));
  if (owners.length) return `\u2713 ${word} is valid, in code${owners.length > 1 ? "s" : ""} ${owners.join(", ")}.`;
  const near = LIKELY.flatMap((kind) => mistypings(word, kind));
  const groups = codes.flatMap((code, index) => {
    const meant = near.filter((other) => code.has(other)).join(" ");
    return meant ? [codes.length > 1 ? `${meant} (code ${index + 1})` : meant] : [];
  });
  return `\u2717 ${word} is not valid.` + (groups.length ? ` One slip away: ${groups.join(", ")}.` : "");
}

const box = document.getElementById("number");
box.inputMode = base > 10 ? "text" : "numeric";
box.addEventListener("input", () => (document.getElementById("answer").textContent = answer(box.value)));
document.getElementById("checker").hidden = false;
document.getElementById("misses").addEventListener("change", highlight);
highlight();
recheck();
