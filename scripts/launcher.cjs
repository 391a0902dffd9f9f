#!/usr/bin/env node
// Either bundle can run any command; this picks the one that starts it sooner. See build.mjs.
const words = process.argv.slice(2);
const isLean = /^(run|record|replay|trace|explain|search|cc|list)$/.test(words[0]);
require(isLean && !words.includes('--help') ? './lean.cjs' : './full.cjs');
