//! Every fixed bound on work, each with its unit and its reason.
//!
//! The bounds that a user can raise are the [`Limits`](crate::Limits), and exceeding one is an
//! error. The bounds here are not settings. Most belong to work that only makes an answer shorter
//! or a message more helpful, so running out of one costs polish and never truth. Each entry says
//! what happens instead.
//!
//! The unit "term products" is what [`BudgetedRing`](crate::algebra::rational::BudgetedRing)
//! counts: one product of two terms with small coefficients. A million take about a tenth of a
//! second.
//!
//! A family's *quotients* are the a1 … an of the continued fraction of √F. Its *domain* is the set
//! of points at which they and a0 are at least 1, and its *statement* is what is printed about it.

// Selecting families

/// The budget, in term products, for finding the residue classes on which typed fractions are
/// integers. Past it, the user is asked to choose a class.
pub(crate) const WHOLE_CLASSES: f64 = 2e6;

/// The budget, in terms of Boolean polynomials, for deciding that every pattern of parities that
/// the quotients take can occur in a continued fraction. Past it, the family is refused.
pub(crate) const PARITY_PATTERNS: usize = 1_000_000;

/// The budget, in nodes of formulas and words of their values, for finding a point at which every
/// quotient is positive. Past it, a message names no point, and `verify` samples near the origin.
pub(crate) const INSIDE_POINT: f64 = 2e6;

/// The most points that the search for positive quotients may try, for each quotient that can be
/// below 1. The bound ends a search that mends one quotient by breaking another.
pub(crate) const INSIDE_TRIES_PER_QUOTIENT: usize = 64;

/// The budget, in term products, for telling which surd, such as (1 + √F)/2, surrounds a typed
/// square root. Any surd that we read takes a handful.
pub(crate) const SURD: f64 = 1e3;

/// The number of terms of [`Limits::terms`](crate::Limits::terms) that one node of an unexpanded
/// formula counts for. A node takes that many times the memory of an expanded term.
pub(crate) const TERMS_PER_NODE: usize = 20;

/// How many multiplications of one term by another may be spent on rewriting a family, as a multiple of
/// [`Limits::terms`](crate::Limits::terms). A rewriting either puts n = m·u + r for a variable, or works out
/// the variable t0 from a typed D. Each takes a few products of the family's polynomials.
pub(crate) const REWRITING_FACTOR: f64 = 4.0;

/// The most memory, counted in terms of a polynomial, for the families that share one table of
/// `show`. That is about 70 MB. Further families start a new table.
pub(crate) const BLOCK_TERMS: usize = 500_000;

/// The most points at either end of some ranges that are tried, to find one that has a family. If none has,
/// the size and the form of the families are not known before they are made.
pub(crate) const SAMPLED_POINTS: u8 = 12;

/// The most points of some ranges that are checked for being values of one family, so that a caption can state
/// that family. With more, the caption repeats what was typed.
pub(crate) const CHECKED_POINTS: u32 = 100_000;

// Stating families

/// The budget, in term products, for collecting the like terms of one sum or product. Nothing that
/// takes more is shorter when multiplied out, so past it the formula stays as typed.
pub(crate) const LIKE_TERMS: f64 = 20_000.0;

/// The budget, in term products, for multiplying out a formula that people will read. Past it, the
/// formula keeps its compact form.
pub(crate) const READABLE_FORMULA: f64 = 1e5;

/// The budget, in term products, for one polynomial of a domain in several variables. Past it, the
/// condition is stated without being simplified.
pub(crate) const DOMAIN_IN_SEVERAL_VARIABLES: f64 = 2e4;

/// The budget, in term products, for one polynomial of a domain in one variable. It is larger than
/// for several variables because here the answer can be exact. It reaches a degree of about a
/// thousand.
pub(crate) const DOMAIN_IN_ONE_VARIABLE: f64 = 3e6;

/// The most inequalities of a domain that are compared with one another, at a cost that is their
/// number squared. Further ones are stated even if they follow from the others.
pub(crate) const COMPARED_INEQUALITIES: usize = 12;

/// The budget, in term products, for finding where a polynomial in one variable is positive. Past
/// it, the polynomial stays as an inequality.
pub(crate) const POSITIVE_INTERVALS: f64 = 2e7;

/// The budget, in term products, for one substitution in a proof about a region, which is a set of
/// points given by inequalities. Past it, nothing is proved.
pub(crate) const REGION_SUBSTITUTION: f64 = 3e4;

/// The most cases that one proof about a region of points may split into. Past it, nothing is
/// proved.
pub(crate) const REGION_CASES: u64 = 400;

/// The most inequalities that are used to narrow the ranges of a region's variables. Further ones
/// are kept unused.
pub(crate) const NARROWING_INEQUALITIES: usize = 16;

/// The most inequalities that Fourier-Motzkin elimination may hold. Their number can square at each
/// step. Past this bound, no contradiction is found.
pub(crate) const ELIMINATION_ROWS: usize = 80;

/// The most steps of Fourier-Motzkin elimination. Past it, no contradiction is found.
pub(crate) const ELIMINATION_STEPS: usize = 30;

/// The most variables that a family may have for us to seek the points where its period collapses
/// to a shorter one. With more, the statement gives the equation of the collapse and no points.
pub(crate) const COLLAPSE_VARIABLES: usize = 8;

/// The most residues that are tried to show that a ratio is never an integer. A ratio with a larger
/// denominator is not tried.
pub(crate) const COLLAPSE_RESIDUES: u32 = 1000;

/// The budget, in points tried times the period, for finding a small example of a family.
pub(crate) const EXAMPLE_STEPS: usize = 2000;

/// The most points that are tried for a small example of a family, however short the period.
pub(crate) const EXAMPLE_POINTS: usize = 150;

/// The most bits of the values at a point that is tried for an example. A larger example would help
/// no reader.
pub(crate) const EXAMPLE_BITS: f64 = 200_000.0;

/// The greatest number that is tried for the least D of a parity class. The scan takes about a tenth of a
/// second. Past it, a table has examples that it does not call the least.
pub(crate) const LEAST_D: u64 = 3_000_000;

/// The most parity classes whose least D are sought together. A period with more has a class whose least D
/// is beyond [`LEAST_D`].
pub(crate) const LEAST_D_CLASSES: usize = 128;

/// The most variables that a family may have for us to ask whether its solution is the cube of a unit. With
/// more, the statement leaves that open.
pub(crate) const CUBE_VARIABLES: usize = 4;

/// The most typed expressions that a family keeps for its statement, and the most sums inside them that
/// other polynomials are written in. Each is compared with every polynomial of the statement. A polynomial
/// that matches none is multiplied out.
pub(crate) const TYPED_EXPRESSIONS: usize = 32;

/// The budget, in terms of Boolean polynomials, for finding the lowest binary digits of F. Past it,
/// a statement leaves the residues of F out.
pub(crate) const RESIDUE_DIGITS: usize = 600_000;

/// The most points of a narrow domain at which the conditions for a residue of F are tried. With
/// more, conditions that always or never hold in the domain are stated too.
pub(crate) const RESIDUE_SAMPLES: usize = 2048;

/// The most combinations of values of the variables that have a finite range. Each combination is
/// searched for a square that divides F. A variable that would make more is treated as if it had no
/// bound.
pub(crate) const SQUARE_SLICES: usize = 256;

/// The budget, in points tried times the period, for proving that one square divides every value of
/// F. Past it, the statement speaks of squarefree values as usual, which is true but may be empty.
pub(crate) const SQUARE_STEPS: usize = 1_000_000;

/// The most bits of a value of F in the proof that one square divides every value. That proof takes
/// greatest common divisors, whose cost is the square of the bits.
pub(crate) const SQUARE_BITS: f64 = 20_000.0;

/// The largest size of an F whose repeated factors are sought by Euclid's algorithm. The size is
/// the degree times the bits of the longest coefficient.
pub(crate) const REPEATED_FACTOR_BITS: f64 = 2000.0;

/// The largest trial divisor in finding the square part of a number. A larger prime is found only if what is
/// left is a square, which settles every number below 2^48.
pub(crate) const SQUARE_TRIAL_DIVISOR: u32 = 1 << 16;

// Proving families

/// The most terms of a polynomial that a formal proof multiplies out. Lean's time grows faster than the terms:
/// it takes some seconds for 100, and a minute for 300. Past it, `--expand` is refused, and a family that would
/// need such a polynomial is stated by its continuants or with a further hypothesis.
pub(crate) const PROVED_TERMS: usize = 120;

/// The most terms of a certificate that a polynomial is positive. In one variable Lean takes a minute for 100,
/// and gives up at 300.
pub(crate) const CERTIFICATE_TERMS: usize = 256;

/// The most parts that the range of a single variable is cut into, to prove a polynomial positive. The parts
/// needed grow with the logarithm of its roots. Past it, the inequality becomes a hypothesis.
pub(crate) const PARTS_IN_ONE_VARIABLE: usize = 600;

/// The most parts that the ranges of several variables are cut into, to prove a polynomial positive. The
/// cutting need not end there. Past it, the inequality becomes a hypothesis.
pub(crate) const PARTS_IN_SEVERAL_VARIABLES: usize = 24;

/// The most variables whose parities a formal proof tries in every combination, to show that a0 is an
/// integer. Past it, that becomes a hypothesis.
pub(crate) const PARITY_VARIABLES: usize = 10;

/// The most pairs of quotients whose sizes a proof compares, to show that the terms do not repeat
/// sooner.
pub(crate) const COMPARED_QUOTIENTS: usize = 24;

/// The most points at which a proof tries whether the least solution is a cube. With more, it
/// claims less.
pub(crate) const SHOWN_TRIALS: usize = 16;

/// The most variables of a proof that defines every continuant on the way. Each definition lists
/// its variables, so those definitions grow as the square of the period.
pub(crate) const CHAINED_VARIABLES: usize = 25;

// Recognising polynomials

/// The budget, in term products, for finding a residue class to suggest when a polynomial's values
/// are not all integers.
pub(crate) const SUGGESTED_CLASS: f64 = 1e5;

/// The part of the remaining [`Limits::effort`](crate::Limits::effort) that one residue class may take, so
/// that a class without a period leaves some for the others.
pub(crate) const EFFORT_SHARE_OF_A_CLASS: f64 = 0.25;

/// The work, in term products, that one residue class of a polynomial of degree 4 or more may take
/// before the next class has its turn. A turn is a few steps, so the classes with short periods
/// finish first.
pub(crate) const TURN_OF_A_CLASS: f64 = 2e3;

/// The budget for checking the continued fractions that were found is this many times
/// [`Limits::terms`](crate::Limits::terms), in term products. The check's products of long
/// polynomials are quick for their size.
pub(crate) const CHECKING_FACTOR: f64 = 8.0;

// Factoring

/// The largest trial divisor for a number that is sure to be factored. Elliptic curves find any larger prime
/// sooner.
#[cfg(feature = "numbers")]
pub(crate) const QUICK_TRIAL: u64 = 1 << 12;

/// The most bits of a number that is tested for being prime. The test's cost is the cube of the bits, and is
/// about half a second here. A longer number without a small factor is left undecided.
#[cfg(feature = "numbers")]
pub(crate) const STRONG_TEST_BITS: u64 = 8192;

/// The most bits of a member that is factored when sieving has not shown whether it is squarefree. The attempt
/// on a longer member would take a fifth of a second and nearly always fail, so the member is left undecided.
#[cfg(feature = "numbers")]
pub(crate) const FACTORED_MEMBER_BITS: u64 = 256;

// Listing members

/// The budget, in bits of the values that are computed, for finding the differences by which the members of a
/// family in one variable are stepped through. That is about a tenth of a second. Past it, each member is
/// evaluated afresh, and is not sieved.
#[cfg(feature = "numbers")]
pub(crate) const DIFFERENCE_BITS: f64 = 1e9;

/// The most residue classes of a polynomial that each get a sieve, whose table may take some megabytes. With
/// more, each member is tested alone.
#[cfg(feature = "numbers")]
pub(crate) const SIEVED_CLASSES: usize = 32;

/// The most residue classes of positions that a listing steps through, in order to pass over the
/// members that have the wrong residue. With more, each member is tested.
#[cfg(feature = "numbers")]
pub(crate) const CONGRUENT_CLASSES: usize = 1024;

/// The greatest degree of a family's polynomial D for which a congruence on D is solved. The work
/// grows as the cube of the degree. Past it, each member is tested.
#[cfg(feature = "numbers")]
pub(crate) const CONGRUENCE_DEGREE: usize = 200;

/// The fewest members in a row that must fail a filter before a listing without an end gives up.
#[cfg(feature = "numbers")]
pub(crate) const LEAST_PATIENCE: u64 = 100_000;

// The proportion of squarefree values

/// The bound on the primes of the product for a quadratic's density. A density whose decimals are
/// still open there by more than a tenth of the last is undecided.
pub(crate) const DENSITY_PRIMES: u64 = 1 << 24;

/// The most bits of a quadratic's values at which its density is computed, since each prime takes a
/// pass over them. Past it, the density is undecided.
pub(crate) const DENSITY_BITS: u64 = 1 << 17;

// Periods that grow

/// The work on a formula with a variable in an exponent, in term products for each unit of
/// [`Limits::effort`](crate::Limits::effort). Past it, the remaining residue classes are undecided.
/// A formula with other variables gets twice as much.
pub(crate) const GROWING_WORK: f64 = 10.0;

/// The greatest modulus of an exponent's residue classes at the default effort, for a formula
/// without other variables and then for one with some. It grows as the cube root of the effort.
pub(crate) const EXPONENT_MODULI: [f64; 2] = [60.0, 12.0];

/// The most terms of a period for each unit of the exponent, at the default effort. It grows as
/// the cube root of the effort. A longer period is taken not to grow linearly.
pub(crate) const TERMS_PER_EXPONENT: f64 = 100.0;

/// The greatest degree of a growing period's polynomials in any one variable other than the
/// exponent. Past it, the residue class is undecided.
pub(crate) const DEGREE_IN_A_PARAMETER: u32 = 24;

/// The most cases into which the proof of one inequality of a growing period is split. Past it,
/// the inequality is not proved.
pub(crate) const CASES_OF_A_CLAIM: usize = 64;

/// The budget, in term products, for writing the least solution of a growing period as a product.
/// Past it, the theorem leaves the product out.
pub(crate) const UNIT_AS_A_PRODUCT: f64 = 1e7;

/// The most variables of a repeated block whose parities are tried. With more, the statement does
/// not say which counts are permissible.
pub(crate) const PARITIES_OF_A_BLOCK: usize = 8;

// Verifying

/// The budget, in products of machine words, for checking Pell's equation as an identity of
/// polynomials. That is about a second. Past it, the equation is checked at random points.
#[cfg(feature = "numbers")]
pub(crate) const EXACT_IDENTITY: f64 = 1.5e9;

/// The most bits of the values at a random point where Pell's equation is checked exactly. Longer
/// values are compared modulo a prime.
#[cfg(feature = "numbers")]
pub(crate) const IDENTITY_POINT_BITS: f64 = 2e5;

/// The budget, in products of machine words, for computing the continued fraction directly at
/// sample points. That is a few seconds. Past it, fewer points are checked, and the row says how
/// many.
#[cfg(feature = "numbers")]
pub(crate) const SAMPLE_EXPANSIONS: f64 = 3e9;
