mod compiled;
mod fixture;
mod naive;
mod random;
