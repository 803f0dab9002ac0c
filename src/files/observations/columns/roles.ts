// What catalogues call each quantity. Patterns are for names in lower case, without punctuation, unit or "log".

import type { Kind } from "./units.js";

export interface Role {
  readonly kind: Kind;
  /** Names that mean this and nothing else. Two such columns are a question for the user. */
  readonly names: RegExp;
  /** Names that serve only where no surer one does, the likeliest first. */
  readonly fallbacks?: readonly RegExp[];
  /** Whether rv_corr and rv2 are other versions of rv. */
  readonly hasVersions?: boolean;
  /** The IVOA's content descriptors, in their present and their first form. */
  readonly ucd?: RegExp;
  readonly description?: RegExp;
  /** Names that may hold this in some form, so that the user must hear if they go unused. */
  readonly resembles?: RegExp;
  /** How a comment speaks of it. */
  readonly words: RegExp;
}

const R = "(?:r|rad|radius|radii|theta|θ)";
const edge = (side: string, number: 1 | 2): RegExp =>
  new RegExp(`^(?:r${number}|(?:bin|ring)?${R}${side}|${side}(?:${R}|edge)|(?:bin|ring|edge)${side})$`);
const RADIUS_WORDS = /\b(radi(us|i|al distances?)|separations?|lengths?|annul(us|i)|rings?|bins?|R)\b/i;
const motion = (along: string, ucd?: RegExp): Role => ({
  kind: "properMotion",
  names: new RegExp(`^(pm|mu|μ)${along}$`),
  ucd,
  resembles: /^(gaia)?(pm(?!em|m|w|$)|propermotion|(mu|μ)(ra|alpha|α|de|δ|phi|φ|ϕ|[lb](cosb)?$))/,
  words: /\bproper motions?\b/i,
});
const V = "(?:v|vel|velocity)";
const SIGHT = "(?:los|lineofsight|hel|helio|heliocentric|hc|h|bary|rad|radial|r)";

export const COUNTS: RegExp =
  /^(n|num|number|counts?|stars|(n|num|number(of)?)(stars?|obs|bin|tot|mem)|starcounts?)$/;
export const SURFACE_BRIGHTNESS: RegExp =
  /^((mu|μ|sb|surf(ace)?bright(ness)?)[a-z]?0?|[a-z]?mag(nitude)?|(mu|sb)mag)$/;
export const GALACTIC_FRAME: RegExp = new RegExp(`^(${V}|rv|vlos|vr)(gsr|lsr|grf|gal|gc)$`);
export const MAGNITUDE: RegExp = /^([ubvgrizyjhk]s?0?mag0?|mag(nitude)?[ubvgrizyjhk]?0?|phot\w+mag)$/;
/** A band or a colour, as in g, V0 or B-V. */
export const PHOTOMETRY: RegExp = /^([ubgijhk]0?|bv|vi|vr|gr|gi|ri|bprp)$/;

export const ROLES = {
  radius: {
    kind: "radius",
    names:
      /^(r|(projected|proj|mean|median|mid|bin|elliptical|ell)?(rad|radius|radii)|r(p|proj|2d|ell|mid|bin|mean|avg|med|median|c|cen|cent(er|re)|maj)|bincent(er|re))$/,
    fallbacks: [/^(theta|θ|(ang|angular)?(sep|separation)|angle|angdist|sma|semimajoraxis)$/, /^x$/],
    ucd: /^(pos\.angDistance|POS_ANG_DIST)/i,
    description:
      /^(projected |mean |angular |elliptical )*(radius|(distance|separation) from (the )?(\w+ )?cent)/i,
    words: RADIUS_WORDS,
  },
  innerEdge: {
    kind: "radius",
    names: edge("(?:in|inn|inner|int|min|lo|low|lower|left|start|from)", 1),
    description: /^(inner|lower|minimum) (\w+ )?(radius|edge|boundary)/i,
    words: RADIUS_WORDS,
  },
  outerEdge: {
    kind: "radius",
    names: edge("(?:out|outer|ext|max|hi|high|up|upper|right|end|stop|to)", 2),
    description: /^(outer|upper|maximum) (\w+ )?(radius|edge|boundary)/i,
    words: RADIUS_WORDS,
  },
  area: { kind: "area", names: /^(ring|bin|annulus|eff|effective)?area(eff)?$/, words: /\bareas?\b/i },
  surfaceDensity: {
    kind: "surfaceDensity",
    names:
      /^((surface|surf|number|num|stellar|star|projected|n)*(density|dens?)|sd|(sigma|σ)(star|stars|n))$/,
    fallbacks: [/^(sigma|σ)r?$/, SURFACE_BRIGHTNESS, COUNTS, /^(y|value)$/],
    hasVersions: true,
    description: /^(stellar |number |projected )*surface (number )?(density|brightness)/i,
    words: /\b(densit(y|ies)|brightness(es)?|counts?|Sigma|mu)\b|[Σμ]/i,
  },
  dispersion: {
    kind: "velocity",
    names:
      /^((los|lineofsight)?(velocity|vel|v|rv)?disp(ersion)?(los)?|(sigma|sig|σ)(los|p|v|vlos|rv|vel|hel|losr)|(los|v|vlos)sig(ma)?)$/,
    fallbacks: [/^(sigma|sig|σ)$/, /^(y|value)$/],
    hasVersions: true,
    ucd: /^(phys\.veloc\.dispersion|VELOC_DISP)/i,
    description: /^(line.of.sight |projected |radial )*velocity dispersion/i,
    words: /\b(dispersions?|velocit(y|ies)|speeds?|sigma)\b|σ/i,
  },
  velocity: {
    kind: "velocity",
    names: new RegExp(`^(${V}${SIGHT}?|${SIGHT}+${V}|(h|helio)?rv(hel|helio)?|vrhel(io)?)$`),
    fallbacks: [GALACTIC_FRAME, /^cz$/],
    resembles: /^(h?rv|v(los|hel|rad|gsr|lsr|$))|velocity|rv$/,
    hasVersions: true,
    ucd: /^(spect\.dopplerVeloc|phys\.veloc;pos\.heliocentric|VELOC_HC)/i,
    description: /^(mean |average |weighted )*(heliocentric |radial |line.of.sight )+velocity/i,
    words: /\b(velocit(y|ies)|speeds?|rvs?)\b/i,
  },
  ra: {
    kind: "angle",
    names: /^((ra|alpha|α)(j?2000|icrs)|ra|radeg|rightascension(j2000)?)$/,
    fallbacks: [/^(alpha|α)$/],
    ucd: /^(pos\.eq\.ra\b|POS_EQ_RA_MAIN)/i,
    words: /\b(ra|right ascensions?|coordinates|positions)\b/i,
  },
  dec: {
    kind: "angle",
    names: /^((de|dec|decl|delta|δ)(j?2000|icrs)|de|decl?|dec?deg|declination(j2000)?)$/,
    fallbacks: [/^(delta|δ)$/],
    ucd: /^(pos\.eq\.dec\b|POS_EQ_DEC_MAIN)/i,
    words: /\b(dec|declinations?|coordinates|positions)\b/i,
  },
  distance: {
    kind: "distance",
    names: /^((helio|heliocentric)?dist(ance)?|(d|r|dist)(hel|helio|sun))$/,
    resembles: /^(dist|(gaia)?(parallax|plx)$|dm(od)?$|mm0?$)|dist(ance)?$/,
    words: /\bdistances?\b(?! (from|to|modul))/i,
  },
  pmRa: motion("(ra|alpha|α)(cos(dec?|delta|δ)|star)?", /^(pos\.pm;pos\.eq\.ra|POS_EQ_PMRA)/i),
  pmDec: motion("(de|decl?|delta|δ)", /^(pos\.pm;pos\.eq\.dec|POS_EQ_PMDEC)/i),
  metallicity: {
    kind: "abundance",
    names: /^(feh|mh|met|metallicity)(spec|cat|corr|mean)?$/,
    // The strengths of the magnesium and calcium triplets rank a galaxy's stars as [Fe/H] does.
    fallbacks: [/^((sig|sigma|σ|w|ew)mg|mgindex|(ew|w|sumew)?cat(ew)?|ew)$/],
    ucd: /^(phys\.abund\.(Fe|Z)|PHYS_ABUND_(FE\/H|\[Fe\/H\]))/i,
    words: /\b(metallicit(y|ies)|abundances?)\b/i,
  },
  phi1: { kind: "angle", names: /^(phi|φ|ϕ)1$/, words: /\bphi_?1\b/i },
  phi2: { kind: "angle", names: /^(phi|φ|ϕ)2$/, words: /\bphi_?2\b/i },
  pmPhi1: motion("(phi|φ|ϕ)1(cos(phi|φ|ϕ)2|star)?"),
  pmPhi2: motion("(phi|φ|ϕ)2"),
} as const satisfies Record<string, Role>;

export type RoleName = keyof typeof ROLES;
