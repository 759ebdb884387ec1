// Each script asks the program itself at every Tab, so it stays right when Denkit is updated.
export type Shell = "bash" | "zsh" | "fish" | "powershell";

const SCRIPTS: Record<Shell, string> = {
  bash: `_denkit_complete() {
  local IFS=$'\\n'
  COMPREPLY=($("\${1/#\\~/$HOME}" __complete "\${COMP_WORDS[@]:1:COMP_CWORD-1}" ":$2" 2>/dev/null))
}
complete -o default -F _denkit_complete denkit raccoon vis VIS`,

  zsh: `_denkit_complete() {
  local -a found
  found=(\${(f)"$(\${~words[1]} __complete "\${(@)words[2,CURRENT-1]}" ":$PREFIX" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i; }
compdef _denkit_complete denkit raccoon vis VIS`,

  fish: `function __denkit_complete
  set -l words (commandline -opc)
  set -l typed (commandline -ct)
  set -l found ($words[1] __complete $words[2..] ":$typed" 2>/dev/null)
  if set -q found[1]; printf '%s\\n' $found; else; __fish_complete_path "$typed"; end
end
for name in denkit raccoon vis VIS
  complete -c $name -f -a '(__denkit_complete)'
end`,

  powershell: `Register-ArgumentCompleter -Native -CommandName denkit, raccoon, vis -ScriptBlock {
  param($typed, $line, $cursor)
  $words = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  $earlier = @($words | Select-Object -Skip 1)
  & $words[0] __complete @earlier ":$typed" 2>$null
}`,
};

/** The script that completes `denkit`, `raccoon` and `vis` in a shell. */
export function completionScript(shell: Shell): string {
  return SCRIPTS[shell];
}
