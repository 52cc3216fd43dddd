"""Certificates as theorems that Coq checks."""
