import { checkArguments } from '../dist/src/host/arguments.js';
import { findTool } from '../dist/src/host/call.js';
import { tools } from '../dist/tools/index.js';

function leadingJson(text) {
  for (let end = text.indexOf('}'); end >= 0; end = text.indexOf('}', end + 1)) {
    try {
      return JSON.parse(text.slice(0, end + 1));
    } catch {
      // It ends at a later brace.
    }
  }
  throw new Error(`These arguments are not JSON: ${text}`);
}

/** Throws unless each `tool {"argument": …}` in the text is a call that the tool accepts. */
export function checkCallsIn(text) {
  for (const match of text.matchAll(/\b([a-z]+(?:-[a-z]+)+|check|scaffold) (?=\{")/g))
    checkArguments(findTool(tools, match[1]), leadingJson(text.slice(match.index + match[0].length)));
}
