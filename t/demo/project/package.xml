<Package Name="Greeter" Version="$(GitVersion)" OS="Windows,Linux,MacOS">
  <Dependencies>
    <PackageDependency Package="Greetings" Version="^1.1" />
  </Dependencies>
  <Files>
    <File Path="Packages/Greeter/greet" SourcePath="greet" />
  </Files>
  <PackageActionExtensions>
    <ActionStep ActionName="test" ExeFile="Packages/Greeter/greet" />
  </PackageActionExtensions>
</Package>
