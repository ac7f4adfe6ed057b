# Copies defmt.x from Cargo's folder FROM, where its place is not predictable, to the folder TO.
file(GLOB_RECURSE scripts "${FROM}/defmt.x")
list(GET scripts 0 script)
file(COPY "${script}" DESTINATION "${TO}")
