"""The search for templates: packets of types, the SAT problem, and the schedule of shapes."""
