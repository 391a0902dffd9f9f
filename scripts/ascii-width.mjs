// Stands in for string-width, which yargs lays out its help with. That library takes 30 ms to build
// its Unicode tables at every start, and our help is plain ASCII.
export default (text) => text.length;
