"""The files of OpenFAST's modules and tools."""
