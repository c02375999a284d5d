<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-labtwin-recording">
    <comment>labtwin recording</comment>
    <comment xml:lang="cs">Záznam labtwin</comment>
    <icon name="labtwin"/>
    <glob pattern="*.ltrec"/>
    <magic>
      <match type="string" offset="0" value="labtwin recording "/>
    </magic>
  </mime-type>
</mime-info>
