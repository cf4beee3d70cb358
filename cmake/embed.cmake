# Writes FILES to OUTPUT as the C array SYMBOL. Run by sightline_embed.
set(text "#include \"base/io/embedded.h\"\n\nconst EmbeddedFile ${SYMBOL}[] = {\n")
foreach(file ${FILES})
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND text "    {\"${file}\", \"${bytes}\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${text}    {0},\n};\n")
