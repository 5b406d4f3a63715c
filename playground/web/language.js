// Colours Rizzo's tokens. The compiler does all that needs a parser.
import { StreamLanguage } from "@codemirror/language";

const words = (text) => new Set(text.split(" "));
const keywords = words("data type input import extern partial where let in case of rec fix if then else");
const primitives = words("delay never wait watch select head tail chan");
const constants = words("true false otherwise");

function blockComment(stream, state) {
  do {
    if (stream.match("{-")) state.depth++;
    else if (stream.match("-}")) state.depth--;
    else stream.next();
  } while (state.depth > 0 && !stream.eol());
  return "comment";
}

function token(stream, state) {
  if (state.depth > 0 || stream.match("{-", false)) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^--.*/)) return "comment";
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/) || stream.match(/^'(?:[^'\\]|\\u\{\w+\}|\\.)'/u)) return "string";
  if (stream.match(/^(?:0[xX][\da-fA-F_]+|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?)/)) return "number";
  // These words are also names, so only their place can tell.
  if (stream.sol() && stream.match(/^output(?:\s+each)?(?=\s+[\p{L}_][\p{L}\d_']*\s*:)/u)) return "keyword";
  if (stream.string.startsWith("import ") && stream.match(/^as\b/)) return "keyword";
  if (stream.match(/^(?:\p{Lu}[\p{L}\d_']*|[∃∀][◯○])/u)) return "typeName";
  if (stream.match(/^[-+*/%<>=!&|:@\\λ→×⊛⧁▷]/)) return "operator";
  const first = stream.sol();
  const word = stream.match(/^[\p{L}_][\p{L}\d_']*/u)?.[0];
  if (!word) stream.next();
  if (keywords.has(word)) return "keyword";
  if (primitives.has(word)) return "variableName.standard";
  if (constants.has(word)) return "number";
  return word && first ? "variableName.definition" : null;
}

export const rizzo = StreamLanguage.define({
  name: "rizzo",
  startState: () => ({ depth: 0 }),
  token,
  languageData: { commentTokens: { line: "--", block: { open: "{-", close: "-}" } }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
});
