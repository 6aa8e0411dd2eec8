mod compiled;
mod diagnostics;
mod fixture;
mod generated;
mod naive;
mod queries;
mod random;
