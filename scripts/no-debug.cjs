// Stands in for the package "debug", through which @stdlib would log, and which reads the browser's storage as it loads.
module.exports = () => () => {};
