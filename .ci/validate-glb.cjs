// Fails if the Khronos validator has an error or a warning for any of these GLB files.
const validator = require('gltf-validator');
const { readFileSync } = require('node:fs');

for (const path of process.argv.slice(2)) {
  validator.validateBytes(new Uint8Array(readFileSync(path))).then(({ issues }) => {
    if (issues.numErrors + issues.numWarnings > 0) {
      console.error(path, issues.messages.filter((message) => message.severity <= 1).slice(0, 5));
      process.exitCode = 1;
    }
  });
}
