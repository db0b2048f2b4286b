# Running text in any script.
WORD   = /[^\W\d]\w*/
NUMBER = /\d+/
SIGN   = /[^\w\s]/
SPACE  = /\s+/ -> skip
