// Runs the digest as WebAssembly, and gives it the two C functions that it asks for.
import { readFileSync } from "node:fs";

function puts(address) {
  const bytes = new Uint8Array(instance.exports.memory.buffer, address);
  console.log(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
  return 0;
}

const abort = () => process.exit(134);
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { env: { puts, abort } });
process.exitCode = instance.exports.main(0, 0);
