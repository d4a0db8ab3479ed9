// Ships with the package. The ES modules get iconv-lite in Node and nothing elsewhere, by the "imports" of
// the root package.json. Those of dist/ cannot see that one, since their folder has its own.
export { default } from "#iconv";
