//! Grammar source to a tree of the same shape.
