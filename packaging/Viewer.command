#!/bin/sh
# For Finder, which would open the program itself as if its name had been typed in Terminal, and so show the help.
exec "$(dirname "$0")/agentepi" view
