%x COMMENT
%%
"/*"            { if (nested) BEGIN(COMMENT); }
<COMMENT>"*/"   BEGIN(INITIAL);
[a-z]*          return NAME;
