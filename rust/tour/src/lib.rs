//! An exact solver for the asymmetric travelling salesman problem.
