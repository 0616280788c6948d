<#-- The template of META-INF/THIRD-PARTY.txt in secant.jar. license-maven-plugin fills it in. -->
secant.jar bundles the libraries below, each under its own licence.

The texts of the licences are in META-INF/THIRD-PARTY-LICENSES.txt. The licence and notice files that the
libraries ship are kept as well: META-INF/LICENSE*, META-INF/NOTICE*, LICENSE (ICU4J), LICENSE-ClassGraph.txt,
licenses/ (Plexus) and META-INF/resources/webjars/katex/*/LICENSE.

The source code of each library is at its address below, or on Maven Central under its coordinates. Gson is
moved to another package, and IJava refers to it there; the others are unchanged. To use your own build of one,
such as VectorGraphics2D under the LGPL, put it before secant.jar on the class path and start dev.secant.kernel.Main.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}
    ${entry.getValue()?join("; ")}
<#if library.url??>
    ${library.url}
</#if>
</#list>

IJava's jar itself contains:

org.zeromq:jeromq:0.5.1
    Mozilla Public License Version 2.0
    https://github.com/zeromq/jeromq
eu.neilalexander:jnacl:1.0.0
    BSD 2-Clause License
    https://github.com/neilalexander/jnacl
io.github.spencerpark:jupyter-jvm-basekernel
    MIT License
    https://github.com/SpencerPark/jupyter-jvm-basekernel
org.apache.maven:maven-artifact, maven-builder-support, maven-model and maven-model-builder:3.6.0
org.codehaus.plexus:plexus-component-annotations:1.7.1, plexus-interpolation:1.25 and plexus-utils:3.1.0
org.apache.commons:commons-lang3:3.8.1
    Apache License, Version 2.0
