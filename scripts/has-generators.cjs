// Stands in a page for @stdlib's check, which tries `eval`. The page's policy would refuse that, and stdlib would then
// take other paths than it does in Node.
module.exports = () => true;
